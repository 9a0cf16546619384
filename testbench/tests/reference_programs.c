/* Programs that were written for real machines. */
#include "testbench/support/picture.h"
#include "testbench/support/scratch.h"

#include <string.h>

#define PROGRAM(name) ("reference/programs/zx81/" name)

static picture image;
static uint8_t memory[0x10000 + 1];

static void show(const char *program, const char *keys, const char *frames)
{
    const outcome *result = RUN(program, "--type", keys, "--frames", frames, "--screenshot",
                                "screen.png", "--dump", "0:65536=memory.bin");
    assert_null(strstr(result->out, "not locked"));
    picture_read(&image, "screen.png");
    read_file("memory.bin", memory, sizeof memory);
}

static unsigned word_at(unsigned address)
{
    return memory[address] | (unsigned)memory[address + 1] << 8;
}

static void expect_still(const char *program, const char *frames)
{
    static picture earlier;

    earlier = image;
    show(program, "", frames);
    assert_memory_equal(&image, &earlier, sizeof image);
}

TEST(clckfreq_counts_what_a_real_zx81_counts)
{
    expect_contains(RUN(PROGRAM("CLCKFREQ.P"), "--frames", "2300", "--text")->out,
                    "FRAMES TAKEN:   1863\n");
}

TEST(zxbart_shows_its_bitmap)
{
    show(PROGRAM("ZXBART.P"), "", "100");
    /* Its driver takes the bitmap's address from 40DC. */
    expect_bitmap(&image, picture_ink(&image), memory + word_at(0x40DC));
    assert_int_equal(picture_ink(&image).width, 256);
    assert_int_equal(picture_ink(&image).height, 192);
    expect_still(PROGRAM("ZXBART.P"), "101");
}

TEST(wrx1k1_shows_its_bitmap)
{
    /* It keeps drawing, above RAMTOP, so memory is taken while the frame is on the screen. By now
     * it has inverted its 8 NOPs, which makes the picture black to its edges. */
    uint8_t expected[8 * 48];

    show(PROGRAM("wrx1k1.p"), "RUN\n", "2500");
    RUN(PROGRAM("wrx1k1.p"), "--type", "RUN\n", "--until", "frame=2499,line=150", "--dump",
        "0:65536=memory.bin");
    read_file("memory.bin", memory, sizeof memory);
    for (size_t i = 0; i < sizeof expected; i++)
        expected[i] = (uint8_t)~memory[word_at(0x4004) + i];
    assert_int_equal(picture_ink(&image).width, 64);
    assert_int_equal(picture_ink(&image).height, 48);
    expect_bitmap(&image, picture_ink(&image), expected);
}

TEST(forty_shows_row_0_of_each_character)
{
    /* Its driver steps through lines of 32 characters and a RET, with I = 0C. */
    static uint8_t expected[32 * 192];

    show(PROGRAM("FORTY.P"), "", "400");
    for (unsigned i = 0; i < sizeof expected; i++) {
        const unsigned code = memory[0x4082 + i / 32 * 33 + i % 32];
        expected[i] = memory[0x0C00 + code % 64 * 8] ^ (code & 0x80 ? 0xFF : 0);
    }
    expect_bitmap(&image, picture_ink(&image), expected);
    expect_still(PROGRAM("FORTY.P"), "401");
    expect_still(PROGRAM("FORTY.P"), "457");
}

TEST(maxtxt_shows_40_by_30_characters)
{
    show(PROGRAM("maxtxt.81"), "", "200");
    assert_int_equal(picture_ink(&image).width, 40 * 8);
    assert_int_equal(picture_ink(&image).height, 30 * 8);
    expect_still(PROGRAM("maxtxt.81"), "201");

    const outcome *result = RUN(PROGRAM("maxtxt.81"), "--frames", "200", "--text");
    expect_contains(result->out, "MORE TEXT THAN YOU EVER EXPECTED");
    assert_null(strstr(result->out, "\xEF\xBF\xBD"));
}

/* Its parts move, so it is the raster that has to hold still. */
TEST(the_25th_anniversary_demo_keeps_its_raster_through_its_parts)
{
    static picture first;

    show(PROGRAM("25thanni.p"), "", "300");
    first = image;
    for (int part = 0; part < 3; part++) {
        static const char *const keys[] = {"", "{WAIT 50} ", "{WAIT 50} {WAIT 300} "};
        show(PROGRAM("25thanni.p"), keys[part], part == 2 ? "701" : "401");

        assert_int_equal(image.lines, 310);
        assert_memory_not_equal(&image, &first, sizeof image);
        for (unsigned y = 10; y < 300; y++) {
            for (unsigned x = 0; x < TV_WIDTH; x++)
                assert_int_equal(image.grey[y][x] == SCREENSHOT_SYNC, x < 32);
        }
        /* The ticker runs below the usual picture, and into the right border. */
        const area ink = picture_ink(&image);
        assert_true(ink.top + ink.height > 60 + 192 && ink.left + ink.width > PICTURE_LEFT + 256);
    }
}

static bool ticker_has_moved(const picture *earlier, unsigned top, unsigned pixels)
{
    for (unsigned y = top; y < top + 8; y++) {
        if (memcmp(&image.grey[y][40], &earlier->grey[y][40 + pixels], 350) != 0)
            return false;
    }
    return true;
}

TEST(its_ticker_slides_left_in_one_piece)
{
    static picture earlier;
    unsigned matches = 0;

    show(PROGRAM("25thanni.p"), "", "401");
    earlier = image;
    show(PROGRAM("25thanni.p"), "", "406");
    const area ink = picture_ink(&image);
    for (unsigned pixels = 1; pixels <= 16; pixels++)
        matches += ticker_has_moved(&earlier, ink.top + ink.height - 8, pixels);
    assert_int_equal(matches, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clckfreq_counts_what_a_real_zx81_counts),
        cmocka_unit_test(zxbart_shows_its_bitmap),
        cmocka_unit_test(wrx1k1_shows_its_bitmap),
        cmocka_unit_test(forty_shows_row_0_of_each_character),
        cmocka_unit_test(maxtxt_shows_40_by_30_characters),
        cmocka_unit_test(the_25th_anniversary_demo_keeps_its_raster_through_its_parts),
        cmocka_unit_test(its_ticker_slides_left_in_one_piece),
    };

    require_reference_data();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
