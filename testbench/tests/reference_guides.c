/* The pages whose commands load a program. testbench/install/prove.sh has the README's others. */
#include "testbench/support/guide.h"
#include "testbench/support/media.h"
#include "testbench/support/verilog.h"

static void copy_drivers(void)
{
    expect_success(EXECUTE("cp", "-r", (SOURCE_DIR "/testbench/drivers/."), "."));
}

TEST(mending_a_wrx_driver)
{
    copy_drivers();
    follow_guide(SOURCE_DIR "/docs/wrx-guide.md", 13);
}

TEST(the_readme)
{
    copy_drivers();
    expect_success(EXECUTE("pasmo", "wrx.asm", "demo.p"));
    expect_success(EXECUTE("cp", OUR_ULA, "my_ula.v"));
    follow_guide(SOURCE_DIR "/README.md", 5);
}

TEST(sweeps)
{
    copy_drivers();
    expect_success(EXECUTE("pasmo", "wrx.asm", "wrx.p"));
    expect_success(EXECUTE("pasmo", "first_try.asm", "first_try.p"));
    follow_guide(SOURCE_DIR "/docs/sweeps.md", 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mending_a_wrx_driver),
        cmocka_unit_test(the_readme),
        cmocka_unit_test(sweeps),
    };

    require_reference_data();
    require_verilator();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
