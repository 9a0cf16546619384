/* The guides that need no original ROM. */
#include "testbench/support/guide.h"
#include "testbench/support/verilog.h"

TEST(checking_a_modification)
{
    follow_guide(SOURCE_DIR "/docs/mod-guide.md", 5);
}

TEST(testing_your_own_ula)
{
    write_edited(OUR_ULA, "my_ula.v",
                 ARGUMENTS("module zx81_ula", "module my_ula", "input  wire       halt_n,",
                           "input wire stopped,", "a15 && halt_n", "a15 && !stopped", "= 207",
                           "= 208"));
    follow_guide(SOURCE_DIR "/docs/ula-guide.md", 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(checking_a_modification),
        cmocka_unit_test(testing_your_own_ula),
    };

    require_verilator();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
