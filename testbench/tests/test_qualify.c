#include "testbench/support/verilog.h"

#include <string.h>

#define SMALL_Z80 TEST_DESIGNS "small_z80.v"

static const json_t *line_of(const json_t *result, const char *name)
{
    for (size_t i = 0;; i++) {
        const json_t *line = item_of(result, "behaviours", i);
        if (strcmp(text_of(line, "name"), name) == 0)
            return line;
    }
}

static size_t count_failures(const json_t *result)
{
    size_t count = 0;

    for (size_t i = 0; i < count_of(result, "behaviours"); i++)
        count += !is_ok(item_of(result, "behaviours", i));
    return count;
}

/* A part is held against the model, so the model is held against the measurements, the Z80's data
 * sheet, and the bytes in exercises.asm. */
TEST(what_it_expects_is_the_real_machine)
{
    static const char *const figures[][2] = {
        {"clock", "200"},
        {"reset", "0000"},
        {"transfers", "write 4123=A5, read 4123=A5, OUT A5FF=A5, IN A5FF=FF"},
        {"lengths", "4 7 13 8 4 5 13 11 4 10"},
        {"refresh", "5AFE, 5AFF, 5A80, 5A81"},
        {"halt", "/HALT is low, and it fetches from +1 every 4 T"},
        {"nmi-response", "11 T"},
        {"line-counter", "207 T"},
        {"free-running", "0 T"},
        {"counter-reset", "16 T"},
        {"hsync", "16 T long, with /NMI"},
        {"nmi", "16 T, from a rising edge"},
        {"generator", "OUT FE on, OUT FF on, OUT FD off, OUT FF off, IN FE off"},
        /* The pulse, the last wait state, T3 to T5, and two writes: 16 + 1 + 3 + 6. */
        {"wait", "26 T, 26 T, 26 T, 26 T"},
        {"int", "after the refresh of 1E00, in 13 T"},
        {"vsync", "IN FF off, IN FE on, OUT FF off, IN FE on, OUT FD off, OUT FE off, IN FE off, "
                  "OUT FD off"},
        {"row-counter", "0 1 2 3 4 5 6 7 0 1 0 1"},
        {"forced-nop", "00 from 1.5 T to 2 T, and the CPU takes it"},
        {"nop-conditions", "never"},
        {"pattern-address", "1F50, 1EA8, 1E58"},
        {"rom-select", "low for /MREQ with A14 low"},
        {"ram-select", "low for /MREQ with A14 high"},
        {"port-fe", "7F"},
        {"link-60-hz", "3F"},
        {"undriven-bus", "never"},
        {"text", "C5 3A 93 6C"},
        {"inverse", "C5 3A C5 3A"},
        {"pseudo-hires", "C5 3A C5 3A C5 3A"},
        {"wrx", "C5 3A"},
        {"keyboard", "1E, 1D, 1B, 17, 0F, 1F"},
        {"tape-in", "FF"},
        {"tape-out", "from the IN to the OUT"},
        {"frame", "310 lines, 64170 T"},
    };
    static char manual[1 << 14];
    const json_t *result = VERDICT("qualify");

    read_file(SOURCE_DIR "/docs/qualify.md", manual, sizeof manual);
    assert_int_equal(count_of(result, "behaviours"), sizeof figures / sizeof *figures);
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        char row[32];
        assert_string_equal(text_of(line_of(result, figures[i][0]), "expected"), figures[i][1]);
        snprintf(row, sizeof row, "| `%s` |", figures[i][0]);
        expect_contains(manual, row);
    }
}

TEST(our_designs_pass)
{
    assert_true(is_ok(QUALIFY("--socket", "ula=" OUR_ULA)));
    assert_true(is_ok(QUALIFY("--socket", "cpu=" TEST_DESIGNS "z80_as_chip.v," SMALL_Z80)));
    assert_true(is_ok(QUALIFY("--socket", "cpu=" TEST_DESIGNS "z80_oversampled.v," SMALL_Z80)));
}

TEST(a_cpu_and_a_ula_pass_together)
{
    const json_t *result =
        QUALIFY("--socket", "ula=" OUR_ULA, "--socket",
                "cpu=" TEST_DESIGNS "z80_oversampled.v," SMALL_Z80, "--only", "wrx");

    assert_true(is_ok(result));
    assert_int_equal(count_of(result, "sockets"), 2);
}

typedef struct mutant {
    const char *fails;
    const char *seen;
    const char *text;
    const char *replacement;
} mutant;

static void expect_caught(const mutant *faults, size_t count, const char *original,
                          const char *socket)
{
    for (const mutant *fault = faults; fault < faults + count; fault++) {
        write_edited(original, "mutant.v", ARGUMENTS(fault->text, fault->replacement));
        const json_t *result = QUALIFY("--socket", socket, "--only", fault->fails);
        if (is_ok(result))
            fail_msg("%s passes with %s", fault->fails, fault->replacement);
        expect_contains(text_of(line_of(result, fault->fails), "seen"), fault->seen);
    }
}

TEST(each_mutant_of_the_ula_fails_the_line_that_names_its_fault)
{
    static const mutant faults[] = {
        {"line-counter", "208 T", "LINE_CLOCKS = 207", "LINE_CLOCKS = 208"},
        {"hsync", "15 T long", "HSYNC_CLOCKS = 16", "HSYNC_CLOCKS = 15"},
        {"counter-reset", " T",
         "if (!acknowledge) hcount_held <= hcount == LINE_CLOCKS - 1 ? 0 : hcount + 1;",
         "hcount_held <= hcount == LINE_CLOCKS - 1 ? 0 : hcount + 1;"},
        {"counter-reset", " T", "acknowledge = !m1_n && !iorq_n", "acknowledge = 0"},
        {"free-running", " T", "acknowledge = !m1_n && !iorq_n",
         "acknowledge = !m1_n && !iorq_n || vsync_held"},
        {"generator", "OUT FF off, OUT FD", "(a[1] && nmi_on_held)", "1'b0"},
        {"vsync", "OUT FE off, IN FE on", "port_read && !nmi_on_held", "port_read"},
        {"forced-nop", "from 1 T", "// the CPU's clock rises",
         "if (is_character) {inverse, code, fetch} <= {d[7], d[5:0], CODE};"},
        {"nop-conditions", "/HALT low", "a15 && halt_n", "a15"},
        {"pattern-address", "1E2A", "{code, row}", "{row, code}"},
        {"ram-select", "/RD high", "ramcs_n = mreq_n", "ramcs_n = rd_n && wr_n"},
        {"undriven-bus", "at ", "!rd_n && !a[0]", "!rd_n"},
        {"inverse", "C5 C5 3A 3A", "inverse ? ~d : d", "d"},
        {"pseudo-hires", "C5 3A 93 6C", "hcount == HSYNC_START - 1 && !vsync",
         "hcount == HSYNC_START - 1"},
        {"keyboard", "1F, 1D", "1'b1, kbd}", "1'b1, kbd | 5'b1}"},
        {"tape-in", "7F", "{tape_in,", "{1'b0,"},
    };

    expect_caught(faults, sizeof faults / sizeof *faults, OUR_ULA, "ula=mutant.v");
}

TEST(each_mutant_of_the_cpu_fails_the_line_that_names_its_fault)
{
    static const mutant faults[] = {
        {"refresh", "without /MREQ", "(refreshes && late == (t == T3))", "1'b0"},
        {"wait", " T", "waits <= !wait_n", "waits <= 0"},
        {"nmi-response", "10 T", "{NMI, 2'd0}, {INT, 2'd0}: idle(1);",
         "{INT, 2'd0}: idle(1); {NMI, 2'd0}: begin push(pc[15:8]); step <= 2; end"},
    };

    expect_caught(faults, sizeof faults / sizeof *faults, SMALL_Z80,
                  "cpu=" TEST_DESIGNS "z80_as_chip.v,mutant.v");
}

TEST(a_fault_fails_no_line_that_it_has_no_part_in)
{
    write_edited(OUR_ULA, "mutant.v", ARGUMENTS("inverse ? ~d : d", "d"));
    assert_int_equal(count_failures(QUALIFY("--socket", "ula=mutant.v")), 1);

    const outcome *result =
        EXECUTE(ZX81SIM, "qualify", "--socket", "ula=mutant.v", "--only", "inverse");
    assert_int_equal(result->status, 1);
    expect_contains(result->out, "FAIL  inverse ");
    expect_contains(result->out, "C5 C5 3A 3A; should be: C5 3A C5 3A");
}

TEST(bad_requests_are_refused)
{
    expect_refusal(EXECUTE(ZX81SIM, "qualify", "--only", "vsinc"), "the nearest is 'vsync'");
    expect_refusal(EXECUTE(ZX81SIM, "qualify", "--trace", "all.vcd"), "--trace needs --only");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_it_expects_is_the_real_machine),
        cmocka_unit_test(our_designs_pass),
        cmocka_unit_test(a_cpu_and_a_ula_pass_together),
        cmocka_unit_test(each_mutant_of_the_ula_fails_the_line_that_names_its_fault),
        cmocka_unit_test(each_mutant_of_the_cpu_fails_the_line_that_names_its_fault),
        cmocka_unit_test(a_fault_fails_no_line_that_it_has_no_part_in),
        cmocka_unit_test(bad_requests_are_refused),
    };

    require_verilator();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
