/* --log, --load and --replay, which need no BASIC. */
#include "testbench/support/media.h"
#include "testbench/support/rig.h"
#include "testbench/support/wave.h"

#include <stdlib.h>
#include <string.h>

/* With each run of spaces as one. */
static const char *read_log(void)
{
    static char text[1 << 16];
    char *out = text;

    read_file("run.log", text, sizeof text);
    for (const char *in = text; *in; in++) {
        if (*in != ' ' || (out != text && out[-1] != ' ' && out[-1] != '\n'))
            *out++ = *in;
    }
    *out = '\0';
    return text;
}

TEST(the_log_has_each_instruction_with_the_registers_before_it)
{
    static const uint8_t rom[8192] = {LD_SP(0x4400), 0xDD, 0x21,        WORD(0x1234),
                                      OUT_A(0xFE),   HALT, [0x66] = RET};

    write_file("log.rom", rom, sizeof rom);
    write_text("log.sym", "halting EQU 00009H\n");
    RUN("--rom", "log.rom", "--hcount", "170", "--symbols", "log.sym", "--clocks", "100", "--log",
        "run.log");
    expect_contains(
        read_log(),
        "\n0 0 0 0000 - 310044 LD SP,$4400 10 0 FFFF FFFF FFFF FFFF FFFF FFFF FFFF 0000\n"
        "10 0 0 0003 - DD213412 LD IX,$1234 14 0 FFFF FFFF FFFF FFFF FFFF FFFF 4400 0001\n"
        "24 0 0 0007 - D3FE OUT ($FE),A 11 0 FFFF FFFF FFFF FFFF 1234 FFFF 4400 0003\n"
        "35 0 0 0009 halting 76 HALT 4 0 ");
    /* /NMI is low from clock 53 to 69. The response starts at 55, and waits from its T2 on. */
    expect_contains(read_log(), "\n55 0 0 000A halting+1 - (NMI) 24 13 ");

    RUN("--rom", "log.rom", "--from", "pc=3", "--until", "pc=9", "--log", "run.log");
    assert_non_null(strstr(read_log(), "IR\n10 0 0 0003 "));
    assert_non_null(strstr(read_log(), "OUT"));
    assert_null(strstr(read_log(), "HALT"));
}

TEST(raw_bytes_go_at_their_address_if_there_is_ram_for_them)
{
    static const uint8_t rom[8192] = {JP(0x4100)};
    static const uint8_t code[] = {LD_A(81), STORE_A(0x4200), HALT};
    uint8_t stored[2];

    write_file("jump.rom", rom, sizeof rom);
    write_file("code.bin", code, sizeof code);
    expect_success(EXECUTE("zip", "-q", "code.zip", "code.bin"));
    RUN("--rom", "jump.rom", "--load", "4100=code.zip", "--clocks", "40", "--dump", "4200:1=out");
    read_file("out", stored, sizeof stored);
    assert_int_equal(*stored, 81);

    expect_refusal(TRY_RUN("--firmware", "--load", "2000=code.bin"), "no RAM of its own at 2000");
    expect_refusal(TRY_RUN("--firmware", "--load", "FFFE=code.bin"), "would run past FFFF");
    expect_refusal(TRY_RUN("--firmware", "--load", "code.bin"), "takes ADDR=FILE");
    expect_refusal(TRY_RUN("--firmware", "--load", "4000=code.bin", "--log", "code.bin"), "inputs");
}

TEST(format_1_of_a_key_recording_is_replayed_edge_for_edge)
{
    wave trace;

    write_text(
        "run.keys",
        "# zx81sim run --firmware --replay run.keys\nformat 1\n101 SHIFT+Z\n150 none\n200 end\n");
    write_file("nops.rom", (const uint8_t[8192]){0}, 8192);
    RUN("--rom", "nops.rom", "--replay", "run.keys", "--signals", "ula.kbd", "--trace", "keys.vcd");
    wave_open(&trace, "keys.vcd");
    do {
        /* With A15-A8 low, every row is selected. */
        assert_int_equal(wave_number(&trace, "ula.kbd"),
                         trace.edge >= 101 && trace.edge < 150 ? 0x1C : 0x1F);
    } while (wave_step(&trace));
    assert_int_equal(trace.edge, 200);
}

TEST(check_replays_keys_too)
{
    write_text("wrx.keys", "\xEF\xBB\xBF"
                           "format 1\r\n3200000,3\r\n3600000\tnone\r\n5200000 end\r\n");
    assert_string_equal(text_of(CHECK("--firmware", "--replay", "wrx.keys"), "mode"), "wrx");
}

TEST(a_bad_key_recording_is_refused)
{
    static const char *const faults[][2] = {
        {"10 A\n", "line 1: a key recording starts with 'format 1'"},
        {"format 2\n", "needs a later zx81sim"},
        {"format 1\n10 CTRL\n20 end\n", "line 2: there is no key 'CTRL'"},
        {"format 1\n10 A\n5 end\n", "line 3: it comes after a later edge"},
        {"format 1\n10 A\n", "is cut off"},
        {"format 1\n10 RESET\n20 end\n", "--mod reset"},
    };

    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        write_text("bad.keys", faults[i][0]);
        expect_refusal(TRY_RUN("--firmware", "--replay", "bad.keys"), faults[i][1]);
    }
}

TEST(play_with_no_display_points_to_run)
{
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("XDG_RUNTIME_DIR");
    expect_refusal(EXECUTE(ZX81SIM, "play", "--firmware"),
                   "no display for a window; 'zx81sim run'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_log_has_each_instruction_with_the_registers_before_it),
        cmocka_unit_test(raw_bytes_go_at_their_address_if_there_is_ram_for_them),
        cmocka_unit_test(format_1_of_a_key_recording_is_replayed_edge_for_edge),
        cmocka_unit_test(check_replays_keys_too),
        cmocka_unit_test(a_bad_key_recording_is_refused),
        cmocka_unit_test(play_with_no_display_points_to_run),
    };

    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
