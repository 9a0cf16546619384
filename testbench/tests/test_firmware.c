/* The whole product on our own firmware, with no Sinclair ROM to be found. */
#include "testbench/support/picture.h"
#include "testbench/support/scratch.h"

#include <jansson.h>
#include <string.h>

enum {
    BITMAP_BYTES = 32 * 192,
    /* VSYNC's 6 lines and a margin of 56, less the 2 lines that the TV takes to notice. */
    TOP_AT_50_HZ = 60,
    TOP_AT_60_HZ = 36,
};

static picture image;
static uint8_t memory[0x10000 + 1];

static void show(const char *keys, const char *hz)
{
    RUN("--hz", hz, "--type", keys, "--frames", "60", "--screenshot", "screen.png", "--dump",
        "0:65536=memory.bin");
    picture_read(&image, "screen.png");
    assert_int_equal(read_file("memory.bin", memory, sizeof memory), 0x10000);
}

static area screen_at(unsigned top)
{
    return (area){PICTURE_LEFT, top, 256, 192};
}

TEST(the_text_screen_is_the_display_file_in_the_font)
{
    static uint8_t expected[BITMAP_BYTES];

    for (int at_60_hz = 0; at_60_hz < 2; at_60_hz++) {
        show("", at_60_hz ? "60" : "50");
        for (unsigned i = 0; i < BITMAP_BYTES; i++) {
            const unsigned code = memory[0x4040 + i / 256 * 33 + i % 32];
            expected[i] = memory[0x1E00 + code % 64 * 8 + i / 32 % 8] ^ (code & 0x80 ? 0xFF : 0);
        }
        assert_int_equal(image.lines, at_60_hz ? 262 : 310);
        expect_bitmap(&image, screen_at(at_60_hz ? TOP_AT_60_HZ : TOP_AT_50_HZ), expected);
    }
}

TEST(the_pseudo_hires_screen_is_row_0_of_each_character)
{
    static uint8_t expected[BITMAP_BYTES];

    show("2", "50");
    for (unsigned i = 0; i < BITMAP_BYTES; i++) {
        const unsigned code = memory[0x4400 + i / 32 * 34 + i % 32];
        expected[i] = memory[0x1C00 + code % 64 * 8] ^ (code & 0x80 ? 0xFF : 0);
    }
    assert_int_equal(image.lines, 310);
    expect_bitmap(&image, screen_at(TOP_AT_50_HZ), expected);
}

TEST(the_wrx_screen_is_the_bitmap)
{
    show("3", "50");
    assert_int_equal(image.lines, 310);
    expect_bitmap(&image, screen_at(TOP_AT_50_HZ), memory + 0x6000);
}

TEST(text_is_read_from_the_picture_and_doubled_keys_arrive)
{
    const outcome *result = RUN("--ram", "1k", "--type", "BOOKKEEPER 3", "--text");

    expect_contains(result->out, "█FIRMWARE████████\n\nA ZX81 WITHOUT ITS BASIC ROM.\n");
    expect_contains(result->out, "\n "
                                 "▘▝▀▖▌▞▛▒🮏🮎\"£$:?()><=+-*/"
                                 ";,.0123\n456789ABCDEFGHIJKLMNOPQRSTUVWXYZ\n");
    expect_contains(result->out, "2 AND 3 NEED 16K");
    expect_contains(result->out, "\nBOOKKEEPER\n");
    expect_contains(result->err, "own firmware");
    expect_contains(RUN("--type", "3", "--frames", "60", "--text")->out, "WRX  256X192");
}

TEST(json_describes_the_run)
{
    json_t *result = json_loads(RUN("--frames", "50", "--json", "--text")->out, 0, NULL);
    int frames = 0;
    int frame_clocks = 0;
    int locked = 0;
    int top_left = 0;
    const char *stopped_by = NULL;

    REQUIRE(json_unpack(result, "{s:i, s:i, s:b, s:s, s:n, s:[[i]]}", "frames", &frames,
                        "frame_clocks", &frame_clocks, "locked", &locked, "stopped_by", &stopped_by,
                        "program", "codes", &top_left) == 0);
    assert_int_equal(frames, 50);
    assert_int_equal(frame_clocks, 310 * 207);
    assert_true(locked);
    assert_int_equal(top_left, 0x80);
    assert_string_equal(stopped_by, "frames");
    json_decref(result);
}

TEST(a_run_that_ends_before_the_typing_says_so)
{
    expect_contains(RUN("--type", "ABC", "--frames", "3")->err, "0 of the 3 key presses");
}

TEST(list_and_help_show_what_there_is)
{
    expect_contains(expect_success(EXECUTE(ZX81SIM, "list"))->out, "nowait");
    expect_contains(expect_success(EXECUTE(ZX81SIM, "list", "signals"))->out, "cpu.wait_n");
    expect_contains(expect_success(EXECUTE(ZX81SIM, "list", "roms", "--json"))->out,
                    "\"crc32\": \"4B1DD6EB\"");
    expect_contains(RUN("--help")->out, "Examples:");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_text_screen_is_the_display_file_in_the_font),
        cmocka_unit_test(the_pseudo_hires_screen_is_row_0_of_each_character),
        cmocka_unit_test(the_wrx_screen_is_the_bitmap),
        cmocka_unit_test(text_is_read_from_the_picture_and_doubled_keys_arrive),
        cmocka_unit_test(json_describes_the_run),
        cmocka_unit_test(a_run_that_ends_before_the_typing_says_so),
        cmocka_unit_test(list_and_help_show_what_there_is),
    };

    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
