/* The wiring: memory, keyboard, resistors and the ULA's latches. */
#include "testbench/support/rig.h"

#include <string.h>

/* What the CPU reads at one address after writing 5A to another. */
static uint8_t write_then_read(size_t ram_bytes, unsigned written, unsigned read)
{
    rig *test = rig_new();
    test->config.ram_bytes = ram_bytes;
    test->rom[0x1234] = 0xC7;
    EMIT(test, LD_A(0x5A), STORE_A(written), LOAD_A(read), STORE_A(0x4200), HALT);
    rig_run(test, 60);
    return zx_machine_peek(test->machine, 0x4200);
}

TEST(ram_repeats_at_its_own_size)
{
    static const unsigned sizes[] = {1024, 2048, 16384};

    for (size_t i = 0; i < 3; i++) {
        for (unsigned offset = 0; offset < 0x4000; offset += 0x400) {
            const unsigned expected = offset % sizes[i] ? 0 : 0x5A;
            assert_int_equal(write_then_read(sizes[i], 0x4001, 0x4001 + offset), expected);
            assert_int_equal(write_then_read(sizes[i], 0xC001 + offset, 0x4001), expected);
        }
    }
}

TEST(rom_repeats_wherever_a14_is_low_and_ignores_writes)
{
    static const unsigned mirrors[] = {0x1234, 0x3234, 0x9234, 0xB234};

    for (size_t i = 0; i < 4; i++)
        assert_int_equal(write_then_read(16384, mirrors[i], mirrors[i]), 0xC7);
}

TEST(a_write_to_rom_puts_two_values_across_the_data_resistors)
{
    rig *test = rig_new();
    test->rom[0x1234] = 0xC7;
    EMIT(test, LD_A(0x5A), STORE_A(0x1234));
    rig_run(test, 30);

    const size_t write = rig_find(test, 0, "cpu.wr_n", 0);
    assert_int_equal(rig_value(test, write, "cpu.d"), 0x5A);
    assert_int_equal(rig_value(test, write, "mem.d"), 0xC7);
}

typedef struct refresh {
    uint32_t data;
    uint32_t drivers;
} refresh;

/* Puts 0F where I:R will point and 3C where code 5, row 0 will, then shows that character. */
static refresh refresh_with(const char *const *mods, size_t mod_count, unsigned page)
{
    rig *test = rig_new();
    test->config.mods = mods;
    test->config.mod_count = mod_count;
    test->config.hcount = 32;
    test->rom[5 * 8] = 0x55;
    test->rom[0x41] = 0x0F; /* a ROM that is left selected overrides the CPU's write */
    EMIT(test, LD_A(page), LD_I_A, LD_A(0x40), LD_R_A, JP(0xC300));
    zx_machine_poke(rig_machine(test), 0x4300, 5);
    zx_machine_poke(test->machine, (uint16_t)(page << 8 | 0x41), 0x0F);
    zx_machine_poke(test->machine, (uint16_t)(page << 8 | 5 * 8), 0x3C);
    rig_run(test, 60);

    const size_t edge = rig_find(test, 0, "ula.fetch", 2);
    return (refresh){rig_value(test, edge, "mem.d"), rig_value(test, edge, "mem.d_driver")};
}

TEST(the_wiring_of_added_ram_decides_what_answers_a_refresh)
{
    static const struct {
        const char *mods[2];
        unsigned page;
        refresh expected;
    } cases[] = {
        {{"pack=stock"}, 0x60, {0xFF, 0}},
        {{"pack=wrx"}, 0x60, {0x0F, ZX_DRIVER_PACK}},
        {{"pack=wrx"}, 0x20, {0x55, ZX_DRIVER_ROM}},
        {{"lowram=cpu"}, 0x20, {0x0F, ZX_DRIVER_LOW_RAM}},
        {{"lowram=cpu"}, 0xA0, {0x0F, ZX_DRIVER_LOW_RAM}},
        {{"lowram=rom"}, 0x20, {0x3C, ZX_DRIVER_LOW_RAM}},
        {{"lowram=cpu", "noromcs"}, 0x20, {0x0F & 0x55, ZX_DRIVER_LOW_RAM | ZX_DRIVER_ROM}},
    };

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const refresh seen = refresh_with(cases[i].mods, cases[i].mods[1] ? 2 : 1, cases[i].page);
        assert_int_equal(seen.data, cases[i].expected.data);
        assert_int_equal(seen.drivers, cases[i].expected.drivers);
    }
}

static uint8_t read_port(unsigned port, uint64_t keys, unsigned hz, bool ear)
{
    rig *test = rig_new();
    test->config.hz = hz;
    EMIT(test, LD_A(port >> 8), IN_A(port & 0xFF), STORE_A(0x4000), HALT);
    zx_machine_set_controls(rig_machine(test), keys);
    zx_machine_set_ear(test->machine, ear);
    rig_run(test, 40);
    return zx_machine_peek(test->machine, 0x4000);
}

TEST(port_fe_has_the_link_and_the_tape)
{
    assert_int_equal(read_port(0x00FE, 0, 50, false), 0x7F);
    assert_int_equal(read_port(0x00FE, 0, 60, false), 0x3F);
    assert_int_equal(read_port(0x0000, 0, 50, true), 0xFF);
    assert_int_equal(read_port(0x00FF, ZX_KEY(0, 0), 60, false), 0xFF);
}

TEST(each_key_answers_on_its_own_row_only)
{
    for (unsigned row = 0; row < 8; row++) {
        for (unsigned column = 0; column < 5; column++) {
            const unsigned line = 0x100U << row;
            assert_int_equal(read_port(0xFFFE ^ line, ZX_KEY(row, column), 50, false),
                             0x7F ^ 1U << column);
            assert_int_equal(read_port(0x00FE | line, ZX_KEY(row, column), 50, false), 0x7F);
        }
    }
}

TEST(three_keys_on_a_rectangle_read_as_four)
{
    assert_int_equal(read_port(0xFEFE, ZX_KEY(0, 1) | ZX_KEY(4, 1) | ZX_KEY(4, 3), 50, false),
                     0x75);
}

/* Fetches one character at C000, with I:R set for its refresh. Gives the falling edge of T2. */
static size_t fetch_character(rig *test, uint8_t code, unsigned i, unsigned r)
{
    test->config.hcount = 100;
    EMIT(test, LD_A(i), LD_I_A, LD_A(r - 1), LD_R_A, JP(0xC000));
    zx_machine_poke(rig_machine(test), 0x4000, code);
    zx_machine_poke(test->machine, 0x4001, HALT);
    zx_machine_poke(test->machine, 0x5021, 0xCA);
    rig_run(test, 80);
    return rig_find(test, 0, "cpu.a", 0xC000) + 3;
}

static void expect_pixels(const rig *test, size_t first, const char *pixels)
{
    for (size_t i = 0; pixels[i]; i++)
        assert_int_equal(test->samples[first + i].video,
                         pixels[i] == '#' ? ZX_VIDEO_BLACK : ZX_VIDEO_WHITE);
}

TEST(a_character_becomes_a_nop_and_a_pattern_address)
{
    rig *test = rig_new();
    test->rom[0x1E00 + 8 * 0x26] = 0x93;
    const size_t t2_falls = fetch_character(test, 0x26, 0x1E, 0x55);

    assert_int_equal(rig_value(test, t2_falls - 1, "cpu.d"), 0x26);
    assert_int_equal(rig_value(test, t2_falls, "cpu.d"), 0x00);
    assert_int_equal(rig_value(test, t2_falls, "mem.d"), 0x26);
    assert_int_equal(rig_value(test, t2_falls + 1, "ula.d_out"), ZX_FLOATING);
    assert_int_equal(rig_value(test, t2_falls + 2, "cpu.a"), 0x1E55);
    assert_int_equal(rig_value(test, t2_falls + 2, "mem.a"), 0x1E00 + 8 * 0x26);
    expect_pixels(test, t2_falls + 3, ".#..#..##........");
    /* The HALT that follows is no character, so the ROM sees I:R. */
    assert_int_equal(rig_value(test, t2_falls + 10, "mem.a"), 0x1E56);
}

TEST(bit_7_inverts_eight_pixels_and_no_more)
{
    rig *test = rig_new();
    test->rom[0x1E00 + 8 * 0x26] = 0x92;
    expect_pixels(test, fetch_character(test, 0xA6, 0x1E, 0x55) + 3, "..##.##.#........");
}

TEST(ram_sees_i_and_r_whatever_the_code)
{
    rig *test = rig_new();
    expect_pixels(test, fetch_character(test, 0x26, 0x50, 0x21) + 3, ".##..#.#.........");
}

TEST(vsync_needs_the_nmi_generator_off_and_holds_the_row_counter)
{
    rig *test = rig_new();
    test->config.hcount = 40;
    EMIT(test, OUT_A(0xFE), IN_A(0xFE), OUT_A(0xFD));
    rig_emit_delay(test, 2 * LINE_CLOCKS);
    EMIT(test, IN_A(0xFE));
    rig_emit_delay(test, 2 * LINE_CLOCKS);
    EMIT(test, OUT_A(0xFF));
    rig_run(test, 6 * (size_t)LINE_CLOCKS);

    /* /IORQ falls 8 T into an IN A,(n) or an OUT (n),A. */
    const size_t start = 2 * (size_t)(33 + 2 * LINE_CLOCKS + 8);
    const size_t end = start + 2 * (size_t)(11 + 2 * LINE_CLOCKS);
    assert_int_equal(rig_find(test, 0, "ula.vsync", 1), start);
    assert_int_equal(rig_find(test, start, "ula.vsync", 0), end);
    assert_int_equal(rig_value(test, start - 1, "ula.row"), 2);
    assert_int_equal(rig_value(test, start, "ula.row"), 0);
    assert_int_equal(rig_find(test, start, "ula.row", 1), rig_find(test, end, "ula.hsync", 1));
}

static bool keep_video(void *context, const zx_sample *sample)
{
    uint8_t **next = context;
    *(*next)++ = sample->video;
    return true;
}

static void expect_same_run(const zx_config *config, uint32_t *seed)
{
    static uint8_t plain_video[4000];
    static uint8_t probed_video[sizeof plain_video];
    zx_error error;
    zx_machine *plain = zx_machine_create(config, &error);
    zx_machine *probed = zx_machine_create(config, &error);

    for (int stretch = 0; stretch < 20; stretch++) {
        const size_t edges = 1 + next_random(seed) % sizeof plain_video;
        uint8_t *next = probed_video;
        zx_machine_run(plain, edges, plain_video);
        zx_machine_run_probed(probed, edges, keep_video, (void *)&next);
        assert_memory_equal(plain_video, probed_video, edges);
    }
    for (uint16_t address = 0x4000; address < 0x8000; address++)
        assert_int_equal(zx_machine_peek(plain, address), zx_machine_peek(probed, address));
    zx_machine_destroy(plain);
    zx_machine_destroy(probed);
}

TEST(random_code_runs_the_same_with_and_without_a_probe)
{
    uint32_t seed = 81;

    for (int round = 0; round < 100; round++) {
        rig *test = rig_new();
        for (size_t i = 0; i < RIG_ROM_BYTES; i++) {
            const uint8_t byte = (uint8_t)next_random(&seed);
            test->rom[i] = byte == HALT ? 0xFB : byte;
        }
        test->config.hcount = next_random(&seed) % LINE_CLOCKS;
        expect_same_run(&test->config, &seed);
    }
}

TEST(an_impossible_machine_is_refused)
{
    const zx_config good = rig_new()->config;
    zx_config bad[] = {good, good, good, good};
    static const char *const causes[] = {"8192 bytes", "RAM", "Hz", "hcount"};
    zx_error error;

    bad[0].rom_bytes = 4096;
    bad[1].ram_bytes = 4096;
    bad[2].hz = 55;
    bad[3].hcount = LINE_CLOCKS;
    for (size_t i = 0; i < 4; i++) {
        assert_null(zx_machine_create(&bad[i], &error));
        assert_non_null(strstr(error.message, causes[i]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ram_repeats_at_its_own_size),
        cmocka_unit_test(rom_repeats_wherever_a14_is_low_and_ignores_writes),
        cmocka_unit_test(a_write_to_rom_puts_two_values_across_the_data_resistors),
        cmocka_unit_test(the_wiring_of_added_ram_decides_what_answers_a_refresh),
        cmocka_unit_test(port_fe_has_the_link_and_the_tape),
        cmocka_unit_test(each_key_answers_on_its_own_row_only),
        cmocka_unit_test(three_keys_on_a_rectangle_read_as_four),
        cmocka_unit_test(a_character_becomes_a_nop_and_a_pattern_address),
        cmocka_unit_test(bit_7_inverts_eight_pixels_and_no_more),
        cmocka_unit_test(ram_sees_i_and_r_whatever_the_code),
        cmocka_unit_test(vsync_needs_the_nmi_generator_off_and_holds_the_row_counter),
        cmocka_unit_test(random_code_runs_the_same_with_and_without_a_probe),
        cmocka_unit_test(an_impossible_machine_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
