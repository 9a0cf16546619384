/* Traces for sigrok, as sigrok-cli reads them. */
#include "testbench/support/rig.h"
#include "testbench/support/scratch.h"

#define Z80_DECODER                                                                                \
    "z80:d0=d0:d1=d1:d2=d2:d3=d3:d4=d4:d5=d5:d6=d6:d7=d7:m1=m1_n:rd=rd_n:wr=wr_n:mreq=mreq_n:"     \
    "iorq=iorq_n"

static void expect_decoded(const char *path, const char *format)
{
    const outcome *result =
        expect_success(EXECUTE("sigrok-cli", "-i", path, "-P", (Z80_DECODER), "-A", "z80=instr",
                               format ? "-I" : NULL, format));

    expect_contains(result->out, "LD A,5Ah\nz80-1: LD (4123h),A\nz80-1: OUT (0FFh),A\n");
}

TEST(its_z80_decoder_reads_both_formats)
{
    rig *test = rig_new();

    EMIT(test, 0, LD_A(0x5A), STORE_A(0x4123), OUT_A(0xFF));
    rig_write_rom(test, "a.rom");
    RUN("--rom", "a.rom", "--clocks", "60", "--trace", "a.sr");
    expect_decoded("a.sr", NULL);
    expect_contains(EXECUTE("sigrok-cli", "-i", "a.sr", "--show")->out, "Samplerate: 6500000");
    RUN("--rom", "a.rom", "--clocks", "60", "--trace", "a.vcd", "--wires");
    expect_decoded("a.vcd", "vcd");
}

TEST(it_needs_some_wires)
{
    expect_refusal(TRY_RUN("--trace", "none.sr", "--signals", "instruction"), "--signals");
    assert_int_equal(count_files("*none*"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_z80_decoder_reads_both_formats),
        cmocka_unit_test(it_needs_some_wires),
    };

    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
