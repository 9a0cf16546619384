#include "sim/bench/board_file.h"
#include "testbench/support/scratch.h"

#include <string.h>
#include <sys/stat.h>

static void expect_options(const char *path, const char *expected)
{
    char options[512] = "";
    board_choice board = {0};
    zx_error error;
    FILE *out = fmemopen(options, sizeof options, "w");

    if (!board_file_read(path, &board, &error))
        fail_msg("%s", error.message);
    print_board_options(&board, out);
    fclose(out);
    board_choice_free(&board);
    assert_string_equal(options, expected);
}

/* Files like this one are in users' hands. It has to read the same in every release. */
TEST(format_1_opens_whole)
{
    mkdir("boards", 0700);
    write_text("boards/all.ini", "; my board\n[board]\nformat = 1\nmachine = zx81\nram = 32k\n"
                                 "hz = 60\nhcount = 73\nrom = roms\\my.rom\n\n"
                                 "[mods]\nm1not\nwaitmod = yes\ninverse = no\nlowram = rom # ARX\n"
                                 "patch = 1E00:FF81\npatch = 1E08:00\n"
                                 "[faults]\ncpu.d3 = 0\na3 = a4\n[devices]\nfile = port.so,2\n");
    expect_options("boards/all.ini",
                   " --machine zx81 --ram 32k --hz 60 --hcount 73 --rom boards/roms/my.rom"
                   " --mod m1not --mod waitmod --mod lowram=rom --mod patch=1E00:FF81"
                   " --mod patch=1E08:00 --fault cpu.d3=0 --fault a3=a4 --device boards/port.so,2");
}

TEST(it_reads_the_same_from_windows_or_a_spreadsheet)
{
    static const char *const texts[] = {
        "\xEF\xBB\xBF[board]\r\nram=32k\r\n[mods]\r\nm1not\r\n",
        "[Board]\r  RAM =\302\24032k \r[MODS]\r\tm1not",
        "[board],,\r\n\"ram = 32k\",,\r\n,,\r\n[mods];;\r\nm1not\t\t\r\n",
    };

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        write_text("a.ini", texts[i]);
        expect_options("a.ini", " --ram 32k --mod m1not");
    }
    expect_success(EXECUTE("iconv", "-f", "UTF-8", "-t", "UTF-16", "-o", "wide.ini", "a.ini"));
    expect_options("wide.ini", " --ram 32k --mod m1not");
}

static void expect_bad(const char *text, const char *cause)
{
    write_text("bad.ini", text);
    expect_refusal(TRY_RUN("--board", "bad.ini"), cause);
}

TEST(a_mistake_is_named_with_its_line_and_the_nearest_word)
{
    expect_bad("[board]\nram=1k\n\n[mod]\nm1not\n",
               "line 4: there is no section [mod]; the nearest is [mods]");
    expect_bad("[board]\nrma=1k\n", "line 2: [board] has no key 'rma'; the nearest is 'ram'");
    expect_bad("[mods]\n\nwiatmod\n",
               "line 3: there is no mod called 'wiatmod'; the nearest is 'waitmod'");
    expect_bad("[mods]\nlowram=rmo\n", "the nearest is 'lowram=rom'");
    expect_bad("[faults]\ncpu.rdn=1\n",
               "line 2: there is no net called 'cpu.rdn'; the nearest is 'cpu.rd_n'");
    expect_bad("[board]\nram=1k\nram=2k\n", "line 3: ram is given twice");
    expect_bad("[board]\nformat=2\n", "line 2: this zx81sim reads format 1");
    expect_bad("[board\n", "line 1");
    expect_bad("[mods]\npack=stock\npack=wrx\n", "contradict");
}

TEST(options_override_the_file)
{
    write_text("a.ini", "[board]\nrom=firmware\nhz=60\n[mods]\npack=stock\n");
    expect_contains(RUN("--board", "a.ini", "--frames", "9", "--json")->out,
                    "\"frame_lines\": 262");
    expect_contains(
        RUN("--hz", "50", "--mod", "pack=wrx", "--board", "a.ini", "--frames", "9", "--json")->out,
        "\"frame_lines\": 31");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_1_opens_whole),
        cmocka_unit_test(it_reads_the_same_from_windows_or_a_spreadsheet),
        cmocka_unit_test(a_mistake_is_named_with_its_line_and_the_nearest_word),
        cmocka_unit_test(options_override_the_file),
    };

    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
