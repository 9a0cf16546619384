/* The add-ons with their makers' ROMs and programs. */
#include "testbench/support/picture.h"
#include "testbench/support/scratch.h"
#include "testbench/support/sound.h"

#include <math.h>
#include <string.h>

#define EXAMPLE(name) "reference/programs/addons/" name ".p"

enum {
    TOP = 60,
    ROWS = 192,
};

static picture screen;
static uint8_t memory[0x8001];
static uint8_t bitmap[32 * ROWS];

static const area whole_screen = {PICTURE_LEFT, TOP, 256, ROWS};

static void read_results(void)
{
    picture_read(&screen, "screen.png");
    read_file("memory.bin", memory, sizeof memory);
    memset(bitmap, 0, sizeof bitmap);
}

#define SHOW(program, mod, keys, frames, range)                                                    \
    (RUN(program, "--mod", mod, "--type", keys, "--frames", frames, "--screenshot", "screen.png",  \
         "--dump", range "=memory.bin"),                                                           \
     read_results())

static bool is_black(unsigned x, unsigned y)
{
    return screen.grey[TOP + y][PICTURE_LEFT + x] == SCREENSHOT_BLACK;
}

/* It selects the set at 2A00, and prints "I". */
TEST(the_graphics_roms_give_their_own_characters)
{
    SHOW(EXAMPLE("dk'tronics Graphic ROM Manual Example 3"), "dktronics", "RUN\n", "300",
         "2A00:512");
    for (unsigned dot = 0; dot < 64; dot++)
        assert_int_equal(is_black(dot % 8, dot / 8),
                         memory[8 * 0x2E + dot / 8] >> (7 - dot % 8) & 1);
    assert_int_not_equal(memory[8 * 0x2E + 7] | memory[8 * 0x2E], 0);
}

/* Its line 40 makes inverse A a corner, and line 300 prints that in column 7. */
TEST(the_character_board_shows_what_was_defined)
{
    SHOW(EXAMPLE("Quicksilva Character Board Example 3"), "qs-chars", "RUN\n", "450", "8400:1024");
    for (unsigned dot = 0; dot < 64; dot++)
        assert_int_equal(is_black(8 * 7 + dot % 8, dot / 8), dot < 8 || dot % 8 == 0);
}

TEST(the_quicksilva_hi_res_board_shows_its_bitmap)
{
    SHOW(EXAMPLE("Quicksilva Hi-Res Board Example 1"), "qs-hires", "RUN\n{WAIT 420}{BREAK}", "520",
         "A000:6144");
    expect_bitmap(&screen, whole_screen, memory);
    for (unsigned y = 0; y < ROWS; y++)
        assert_true(is_black(0, y) && is_black(255, y));
}

/* 76 is HALT, and as pixels it must not be. */
TEST(the_memotech_board_shows_31_bytes_of_each_33)
{
    write_text("poke.bas", "1 LET V=19000\n2 LET Z$=\"STARCH\"\n3 RAND USR 8192\n4 POKE "
                           "19002,118\n5 FOR A=19032 TO 19659 STEP 33\n6 POKE A,255\n7 NEXT A\n8 "
                           "POKE 25335,129\n9 GOTO 9\n");
    SHOW("poke.bas", "memotech-hrg", "RUN\n", "150", "4A38:1");
    bitmap[1] = 118;
    for (size_t y = 0; y < 20; y++)
        bitmap[32 * y + 31] = 255;
    bitmap[sizeof bitmap - 1] = 129;
    expect_bitmap(&screen, whole_screen, bitmap);
}

TEST(the_g007_draws_a_circle_of_radius_90)
{
    unsigned dots = 0;

    SHOW(EXAMPLE("G007 Manual Example 1"), "g007", "RUN\n", "500", "2306:2");
    for (unsigned y = 0; y < ROWS; y++) {
        for (unsigned x = 0; x < 256; x++) {
            dots += is_black(x, y);
            assert_true(!is_black(x, y) || fabs(hypot(x - 127.0, y - 96.0) - 90) < 1.5);
        }
    }
    assert_true(dots > 8);
}

TEST(against_the_elements_is_in_colour_with_chroma)
{
    unsigned red = 0;
    unsigned blue = 0;

    SHOW("reference/programs/zx81/Against_The_Elements (Paul Farrow 2016) [V1-02].p", "chroma81",
         "", "400", "C000:1");
    for (unsigned y = 0; y < screen.lines; y++) {
        for (unsigned x = 0; x < screen.width; x++) {
            red += picture_colour(&screen, x, y) == 0xFF0000;
            blue += picture_colour(&screen, x, y) == 0x0000FF;
        }
    }
    assert_true(red > 500 && blue > 500);
}

/* The maker's numbers: 1 is blue, 4 red and 6 yellow. */
TEST(the_lambdas_rom_colours_the_cells_that_it_prints)
{
    RUN("--machine", "lambda8300", "--mod", "lambda-colour", "--type",
        "BORDER 1\nPAPER 6\nINK 4\nPRINT 1\n{WAIT 20}", "--screenshot", "screen.png", "--frames",
        "800");
    picture_read(&screen, "screen.png");
    const unsigned left = PICTURE_LEFT + 2;
    assert_int_equal(picture_colour(&screen, left - 1, TOP), 0x0000FF);
    assert_int_equal(picture_colour(&screen, left, TOP), 0xFFFF00);
    assert_int_equal(picture_colour(&screen, left + 4, TOP + 3), 0xFF0000);
    assert_int_equal(picture_colour(&screen, left + 255, TOP), 0xFFFF00);
    assert_int_equal(picture_colour(&screen, left + 256, TOP), 0x0000FF);
}

TEST(copy_prints_the_screen_dot_for_dot)
{
    static picture paper;

    write_text("copy.bas", "1 FOR I=0 TO 43\n2 PLOT I,I\n3 PLOT 63,I\n4 NEXT I\n5 PRINT AT "
                           "3,0;\"%D%O%T FOR DOT\"\n6 COPY\n7 GOTO 7\n");
    RUN("copy.bas", "--mod", "zxprinter", "--type", "RUN\n", "--frames", "900", "--screenshot",
        "screen.png", "--printer", "paper.png");
    picture_read(&screen, "screen.png");
    picture_read(&paper, "paper.png");
    assert_int_equal(paper.lines, 176);
    assert_true(is_black(255, 0) && is_black(0, 175));
    for (unsigned y = 0; y < paper.lines; y++)
        assert_memory_equal(paper.grey[y], &screen.grey[TOP + y][PICTURE_LEFT], 256);
}

/* Its string gives the periods: 6AE, then 1AC. */
TEST(the_quicksilva_tune_has_the_pitches_of_its_listing)
{
    static const double periods[] = {0x6AE, 0x1AC, 0x501, 0x23B};
    size_t heard = 0;

    RUN(EXAMPLE("Quicksilva Catalogue Sound Board Example 1"), "--mod", "qs-sound", "--type",
        "RUN\n", "--frames", "300", "--audio", "tune.wav");
    const sound *tune = sound_read_back("tune.wav");
    for (int slice = 0; slice < 270 && heard < 4; slice++)
        heard += fabs(sound_pitch(tune, slice * 0.02, slice * 0.02 + 0.08) * 16 * periods[heard] /
                          1789770 -
                      1) < 0.001;
    assert_int_equal(heard, 4);
}

/* Its period goes from 48 to 192, and then the tone is turned off. */
TEST(the_zon_x_bomb_falls_by_two_octaves)
{
    double highest = 0;
    double lowest = INFINITY;

    RUN(EXAMPLE("Bi-Pak ZON X Manual Example 3 (Whistling Bomb)"), "--mod", "zonx", "--type",
        "RUN\n", "--frames", "500", "--audio", "bomb.wav");
    const sound *bomb = sound_read_back("bomb.wav");
    for (int slice = 0; slice < 1900; slice++) {
        const double pitch = sound_pitch(bomb, slice * 0.005, slice * 0.005 + 0.01);
        highest = pitch < 5000 ? fmax(highest, pitch) : highest;
        lowest = pitch > 0 ? fmin(lowest, pitch) : lowest;
    }
    assert_true(fabs(highest / (1625000.0 / 16 / 49) - 1) < 0.03);
    assert_true(fabs(lowest / (1625000.0 / 16 / 192) - 1) < 0.01);
    assert_true(sound_pitch(bomb, 9, 9.5) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_graphics_roms_give_their_own_characters),
        cmocka_unit_test(the_character_board_shows_what_was_defined),
        cmocka_unit_test(the_quicksilva_hi_res_board_shows_its_bitmap),
        cmocka_unit_test(the_memotech_board_shows_31_bytes_of_each_33),
        cmocka_unit_test(the_g007_draws_a_circle_of_radius_90),
        cmocka_unit_test(against_the_elements_is_in_colour_with_chroma),
        cmocka_unit_test(the_lambdas_rom_colours_the_cells_that_it_prints),
        cmocka_unit_test(copy_prints_the_screen_dot_for_dot),
        cmocka_unit_test(the_quicksilva_tune_has_the_pitches_of_its_listing),
        cmocka_unit_test(the_zon_x_bomb_falls_by_two_octaves),
    };

    require_reference_data();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
