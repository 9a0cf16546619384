/* The Z80, against a simulation of its die and against SingleStepTests. */
#include "testbench/support/scratch.h"

TEST(every_pin_at_every_edge)
{
    assert_string_equal(
        expect_success(EXECUTE(Z80_REPLAY, "reference/z80/opcodes.pins.gz",
                               "reference/z80/wait.pins.gz", "reference/z80/interrupts.pins.gz",
                               "reference/z80/busrq.pins.gz"))
            ->out,
        "428 passed, 0 failed\n");
}

TEST(every_instruction)
{
    assert_string_equal(
        expect_success(EXECUTE(Z80_REPLAY, "reference/z80/single-step.jsonl.gz"))->out,
        "40000 passed, 0 failed\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pin_at_every_edge),
        cmocka_unit_test(every_instruction),
    };

    require_reference_data();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
