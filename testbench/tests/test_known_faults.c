/* Mistakes that other emulators and clones of the ZX81 have made. */
#include "testbench/support/rig.h"

#include <string.h>

enum {
    NMI_VECTOR = 0x66,
    MAIN_CODE = 0x100,
    DISPLAY_LINE = 0x1000,
    A15 = 0x8000,
    NMI_EDGES = 32,
};

/* A rig that goes on at MAIN_CODE with a stack, 20 T after reset. */
static rig *rig_with_stack(unsigned hcount)
{
    rig *test = rig_new();
    test->config.hcount = hcount;
    EMIT(test, LD_SP(0x4400), JP(MAIN_CODE));
    test->origin = MAIN_CODE;
    return test;
}

typedef struct nmi_tally {
    unsigned pulses;
    unsigned responses;
    unsigned longest_wait;
    bool out_ended_a_pulse;
} nmi_tally;

static nmi_tally tally_nmis(const rig *test)
{
    nmi_tally tally = {0};
    unsigned wait = 0;

    for (size_t edge = 1; edge < test->count; edge++) {
        const zx_control_bus *before = &test->samples[edge - 1].bus.control;
        const zx_control_bus *now = &test->samples[edge].bus.control;

        tally.pulses += before->nmi_n && !now->nmi_n;
        tally.responses += before->m1_n && !now->m1_n && test->samples[edge].cycle == ZX_CYCLE_NMI;
        if (!now->iorq_n && (test->samples[edge].bus.address.a & 0xFF) == 0xFD) {
            assert_true(now->nmi_n && now->wait_n);
            tally.out_ended_a_pulse |= before->iorq_n && !before->wait_n;
        }
        wait = now->wait_n ? 0 : wait + 1;
        tally.longest_wait = wait > tally.longest_wait ? wait : tally.longest_wait;
    }
    return tally;
}

TEST(out_fd_anywhere_in_the_line_releases_wait_and_repeats_no_nmi)
{
    unsigned pulses_cut_short = 0;

    /* The OUT follows the one that starts the generator at once, then after a whole line. */
    for (unsigned run = 0; run < 2 * LINE_CLOCKS; run++) {
        rig *test = rig_with_stack(run % LINE_CLOCKS);
        test->rom[NMI_VECTOR] = RET;
        EMIT(test, LD_A(1), OUT_A(0xFE));
        if (run >= LINE_CLOCKS)
            rig_emit_delay(test, LINE_CLOCKS);
        EMIT(test, OUT_A(0xFD), STORE_A(0x4000), LOOP_FOR_EVER);
        rig_run(test, 4 * (size_t)LINE_CLOCKS);

        const nmi_tally tally = tally_nmis(test);
        assert_int_equal(zx_machine_peek(test->machine, 0x4000), 1);
        assert_in_range(tally.longest_wait, 0, NMI_EDGES);
        assert_int_equal(tally.responses, tally.pulses);
        assert_int_equal(rig_find(test, test->count / 2, "cpu.nmi_n", 0), RIG_MAX_EDGES);
        pulses_cut_short += tally.out_ended_a_pulse;
    }
    assert_true(pulses_cut_short > 0);
}

/* One of each length from 4 T to 23 T. Where the Z80 has none, a DD prefix adds 4. */
static const struct {
    uint8_t size;
    uint8_t code[4];
} instructions[] = {
    {1, {0x00}},                   /* NOP */
    {1, {0xC0}},                   /* RET NZ, not taken */
    {1, {0x03}},                   /* INC BC */
    {2, {0x06, 0x00}},             /* LD B,0 */
    {2, {0xCB, 0x80}},             /* RES 0,B */
    {2, {0xED, 0x47}},             /* LD I,A */
    {3, {0x01, 0x00, 0x00}},       /* LD BC,0 */
    {1, {0x09}},                   /* ADD HL,BC */
    {2, {0x18, 0x00}},             /* JR */
    {3, {0x3A, 0x00, 0x00}},       /* LD A,(0) */
    {4, {0xDD, 0x21, 0x00, 0x00}}, /* LD IX,0 */
    {2, {0xDD, 0x09}},             /* ADD IX,BC */
    {3, {0x2A, 0x00, 0x00}},       /* LD HL,(0) */
    {4, {0xDD, 0x3A, 0x00, 0x00}}, /* LD A,(0) */
    {2, {0xED, 0x6F}},             /* RLD */
    {1, {0xE3}},                   /* EX (SP),HL */
    {4, {0xDD, 0x2A, 0x00, 0x00}}, /* LD IX,(0) */
    {2, {0xED, 0xB0}},             /* LDIR, repeating */
    {3, {0xDD, 0xED, 0x6F}},       /* RLD */
    {2, {0xDD, 0xE3}},             /* EX (SP),IX */
};

static void expect_length(const rig *test, unsigned address, unsigned t_states)
{
    const size_t start = rig_find(test, 0, "cpu.a", address);
    size_t end = start + 2;

    while (test->samples[end].cycle != ZX_CYCLE_FETCH || test->samples[end].t_state != 1)
        end += 2;
    assert_int_equal(end - start, 2 * t_states);
}

/* The first NMI interrupts a run of one instruction, and halts. The second starts the display.
 * Gives the edges from its HSYNC to the first pixel. */
static size_t first_pixel(unsigned t_states, unsigned phase, bool with_transistor)
{
    static const char *const no_transistor[] = {"nowait"};
    rig *test = rig_with_stack(40 + phase);

    test->config.mods = no_transistor;
    test->config.mod_count = !with_transistor;
    /* The carry in F', set at power-on, tells the first NMI from the second. XOR A; OUT */
    EMIT(test, 0xAF, OUT_A(0xFE));
    const unsigned first_instruction = test->origin;
    for (int i = 0; i < 100; i++)
        rig_emit(test, instructions[t_states - 4].code, instructions[t_states - 4].size);

    test->origin = NMI_VECTOR;
    /* EX AF,AF'; RET NC; XOR A; LD I,A; EX AF,AF' */
    EMIT(test, 0x08, 0xD0, 0xAF, LD_I_A, 0x08, HALT, OUT_A(0xFD), JP(A15 + DISPLAY_LINE));
    test->origin = DISPLAY_LINE;
    EMIT(test, 0x82, HALT); /* a character whose pattern is all zeros, inverted */
    rig_run(test, 3 * (size_t)LINE_CLOCKS);

    expect_length(test, first_instruction, t_states);
    const size_t second_hsync = rig_find(test, 0, "ula.hsync", 1) + LINE_EDGES;
    const size_t pixel = rig_find(test, 0, "ula.video", ZX_VIDEO_BLACK);
    assert_in_range(pixel, second_hsync, second_hsync + LINE_EDGES);
    return pixel - second_hsync;
}

TEST(the_first_pixel_does_not_depend_on_the_interrupted_instruction)
{
    /* /WAIT holds T2 of the response until the 16 T of NMI end. Then the other 9 T of it,
     * EX AF,AF' 4, RET NC 11, OUT 11, JP 10, and the fetch up to the falling edge of T4. */
    const size_t expected = 2 * (17 + 9 + 4 + 11 + 11 + 10 + 3) + 1;

    for (unsigned t_states = 4; t_states <= 23; t_states++) {
        for (unsigned phase = 0; phase < t_states; phase++)
            assert_int_equal(first_pixel(t_states, phase, true), expected);
    }
}

TEST(without_the_wait_transistor_the_first_pixel_wanders)
{
    for (unsigned t_states = 4; t_states <= 23; t_states++) {
        bool seen[LINE_EDGES + 1] = {false};
        unsigned positions = 0;

        for (unsigned phase = 0; phase < t_states; phase++) {
            const size_t pixel = first_pixel(t_states, phase, false);
            positions += !seen[pixel];
            seen[pixel] = true;
        }
        /* One for each T-state of a HALT cycle. */
        assert_int_equal(positions, 4);
    }
}

/* Calls code at C000 with A = B = 81, and gives A and B as they are afterwards. */
static unsigned a_and_b_after(uint8_t first, uint8_t second)
{
    rig *test = rig_with_stack(0);
    /* LD B,A ... LD A,B */
    EMIT(test, LD_A(0x81), 0x47, CALL(0xC000), STORE_A(0x4100), 0x78, STORE_A(0x4101), HALT);
    zx_machine_poke(rig_machine(test), 0x4000, first);
    zx_machine_poke(test->machine, 0x4001, second);
    zx_machine_poke(test->machine, 0x4002, RET);
    rig_run(test, 120);
    return (unsigned)zx_machine_peek(test->machine, 0x4100) << 8 |
           zx_machine_peek(test->machine, 0x4101);
}

TEST(above_8000_opcodes_are_forced_to_0_and_operands_are_not)
{
    assert_int_equal(a_and_b_after(0xC6, 0x01), 0x8281); /* ADD A,1 */
    assert_int_equal(a_and_b_after(0xCB, 0x07), 0x8103); /* RLC A runs as CB 00, RLC B */
    assert_int_equal(a_and_b_after(0xDD, 0x3C), 0x8181); /* INC A runs as a NOP */
    assert_int_equal(a_and_b_after(0xCB, 0xCF), 0x8381); /* SET 1,A has bit 6 set */
}

/* Shows all 128 characters without a break, over the ends of lines, in a random font. */
static rig *show_characters(unsigned i, bool in_vsync)
{
    rig *test = rig_with_stack(0);
    uint32_t seed = 1981;

    EMIT(test, LD_A(i), LD_I_A, IN_A(in_vsync ? 0xFE : 0xFF), JP(A15 + DISPLAY_LINE));
    for (unsigned n = 0; n < 512; n++)
        test->rom[DISPLAY_LINE + n] = (uint8_t)((n & 0x3F) | (n & 0x40) << 1);
    for (unsigned address = 0x1C00; address < RIG_ROM_BYTES; address++)
        test->rom[address] = (uint8_t)next_random(&seed);
    rig_run(test, 9 * (size_t)LINE_CLOCKS);
    return test;
}

static void record_video(const rig *test, uint8_t video[RIG_MAX_EDGES])
{
    for (size_t edge = 0; edge < RIG_MAX_EDGES; edge++)
        video[edge] = test->samples[edge].video;
}

TEST(bit_0_of_i_does_not_reach_the_rom)
{
    uint8_t even[RIG_MAX_EDGES];
    uint8_t other[RIG_MAX_EDGES];

    record_video(show_characters(0x1E, false), even);
    record_video(show_characters(0x1F, false), other);
    assert_memory_equal(even, other, sizeof even);
    record_video(show_characters(0x1C, false), other);
    assert_memory_not_equal(even, other, sizeof even);
}

TEST(no_pixels_appear_during_sync)
{
    for (int in_vsync = 0; in_vsync < 2; in_vsync++) {
        const rig *test = show_characters(0x1E, in_vsync);
        unsigned hidden_pixels = 0;

        for (size_t edge = 0; edge < test->count; edge++) {
            const bool sync =
                rig_value(test, edge, "ula.hsync") || rig_value(test, edge, "ula.vsync");
            assert_int_equal(test->samples[edge].video == ZX_VIDEO_SYNC, sync);
            hidden_pixels += sync && rig_value(test, edge, "ula.shift") & 0x80;
        }
        assert_true(hidden_pixels > (in_vsync ? 1000 : 50));
    }
}

TEST(hsync_follows_the_interrupt_acknowledge)
{
    for (size_t shift = 0; shift <= 8; shift++) {
        rig *test = rig_with_stack(40);
        test->rom[0x38] = HALT;
        EMIT(test, 0xED, 0x56); /* IM 1 */
        rig_emit_delay(test, 20 + (unsigned)shift);
        EMIT(test, 0xFB, 0x00); /* EI; NOP. R is below 40, so /INT is low in refresh */
        rig_run(test, 2 * (size_t)LINE_CLOCKS);

        /* The acknowledge ends 4 T after it starts, and HSYNC comes 16 T later. */
        const size_t hsync = 2 * (20 + 8 + 20 + shift + 8 + 4 + 16);
        assert_int_equal(rig_find(test, 0, "ula.hsync", 1), hsync);
        assert_int_equal(rig_find(test, hsync, "ula.hsync", 0), hsync + NMI_EDGES);
        assert_int_equal(rig_find(test, hsync + NMI_EDGES, "ula.hsync", 1), hsync + LINE_EDGES);
    }
}

TEST(hsync_ignores_vsync)
{
    for (unsigned shift = 0; shift <= 8; shift++) {
        rig *test = rig_with_stack(0);
        rig_emit_delay(test, 20 + shift);
        EMIT(test, IN_A(0xFE));
        rig_emit_delay(test, 600 + 3 * shift);
        EMIT(test, OUT_A(0xFF), HALT);
        rig_run(test, 6 * (size_t)LINE_CLOCKS);

        assert_true(rig_find(test, 0, "ula.vsync", 1) < test->count);
        for (size_t edge = 0; edge < test->count; edge++)
            assert_int_equal(rig_value(test, edge, "ula.hsync"), edge / 2 % LINE_CLOCKS / 16 == 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(out_fd_anywhere_in_the_line_releases_wait_and_repeats_no_nmi),
        cmocka_unit_test(the_first_pixel_does_not_depend_on_the_interrupted_instruction),
        cmocka_unit_test(without_the_wait_transistor_the_first_pixel_wanders),
        cmocka_unit_test(above_8000_opcodes_are_forced_to_0_and_operands_are_not),
        cmocka_unit_test(bit_0_of_i_does_not_reach_the_rom),
        cmocka_unit_test(no_pixels_appear_during_sync),
        cmocka_unit_test(hsync_follows_the_interrupt_acknowledge),
        cmocka_unit_test(hsync_ignores_vsync),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
