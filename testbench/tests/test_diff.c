#include "testbench/support/checking.h"

#define WRX "--firmware", "--type", "3", "--frames", "40"

static const json_t *first_signal(const json_t *result)
{
    return item_of(json_object_get(result, "first_difference"), "signals", 0);
}

static bool has_same_picture(const json_t *result)
{
    return json_is_true(json_object_get(json_object_get(result, "picture"), "same"));
}

TEST(a_change_that_nothing_uses_makes_no_difference)
{
    const json_t *result = DIFF(WRX, "--with", "m1not");

    assert_true(is_ok(result));
    assert_true(json_is_null(json_object_get(result, "first_difference")));
    assert_true(has_same_picture(result));
}

TEST(a_porch_shows_at_the_end_of_the_first_hsync)
{
    static char text[1 << 20];
    const json_t *result =
        DIFF("--firmware", "--frames", "9", "--with", "ula=2c210e", "--trace", "both.vcd");

    assert_false(is_ok(result));
    assert_int_equal(number_of(json_object_get(result, "first_difference"), "clock"), 32);
    assert_string_equal(text_of(first_signal(result), "name"), "video");
    assert_int_equal(number_of(json_object_get(result, "picture"), "sync_pixels"), 0);

    read_file("both.vcd", text, sizeof text);
    expect_contains(text, "$scope module stock");
    expect_contains(text, "$scope module changed");
    expect_success(EXECUTE("vcd2fst", "both.vcd", "both.fst"));
}

TEST(waitmod_gives_the_program_more_time_and_the_same_picture)
{
    const json_t *result = DIFF(WRX, "--with", "waitmod");

    assert_string_equal(text_of(first_signal(result), "name"), "cpu.wait_n");
    assert_true(has_same_picture(result));
    assert_true(number_of(json_object_get(result, "changed"), "program_clocks") >
                number_of(json_object_get(result, "stock"), "program_clocks"));
    assert_int_equal(count_of(result, "new_findings"), 0);
}

TEST(findings_are_new_or_cured)
{
    const json_t *result = DIFF(WRX, "--with", "pack=stock");
    assert_string_equal(text_of(item_of(result, "new_findings", 0), "rule"), "refresh-unanswered");
    assert_false(has_same_picture(result));

    result = DIFF(WRX, "--mod", "pack=stock", "--with", "pack=wrx");
    assert_string_equal(text_of(item_of(result, "cured_findings", 0), "rule"),
                        "refresh-unanswered");
}

TEST(another_crystal_changes_only_the_rates)
{
    expect_contains(EXECUTE(ZX81SIM, "diff", WRX, "--with", "crystal=7.15")->out, "+10.0%");
}

TEST(it_needs_a_change_that_exists)
{
    expect_refusal(EXECUTE(ZX81SIM, "diff", "--firmware"), "--with");
    expect_refusal(EXECUTE(ZX81SIM, "diff", "--with", "waitmdo"), "nearest is 'waitmod'");
    expect_refusal(EXECUTE(ZX81SIM, "diff", "--with", "cpu.x=1"), "no net");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_that_nothing_uses_makes_no_difference),
        cmocka_unit_test(a_porch_shows_at_the_end_of_the_first_hsync),
        cmocka_unit_test(waitmod_gives_the_program_more_time_and_the_same_picture),
        cmocka_unit_test(findings_are_new_or_cured),
        cmocka_unit_test(another_crystal_changes_only_the_rates),
        cmocka_unit_test(it_needs_a_change_that_exists),
    };

    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
