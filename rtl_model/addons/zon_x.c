/* Bi-Pak's ZON X-81 and ZON X: an AY that cannot be read. A7 high selects a register, and low
 * writes to it. A3-A0 are high, and A4 tells the two boards apart: CF and 0F, or DF and 1F. */
#include "rtl_model/addons/sound_board.h"

enum {
    LOW_LINES = 0x0F,
    A4 = 1 << 4,
};

typedef struct zon_x {
    ay chip;
    bool ignores_a4;
} zon_x;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ((zon_x *)state)->ignores_a4 = strcmp(setup->argument, "any") == 0;
    return sound_board_power_on(state, setup);
}

static void clock_board(zon_x *board, const zx_edge_pins *pins, unsigned a4)
{
    const unsigned mask = LOW_LINES | (board->ignores_a4 ? 0 : A4);
    const bool is_decoded = writes_port(pins, mask, (LOW_LINES | a4) & mask);

    sound_board_clock(&board->chip, pins, is_decoded && pins->a & A7,
                      is_decoded && !(pins->a & A7));
}

static void clock_zon_x81(void *state, const zx_edge_pins *pins)
{
    clock_board(state, pins, 0);
}

static void clock_zon_x(void *state, const zx_edge_pins *pins)
{
    clock_board(state, pins, A4);
}

static const zx_device_select selects[] = {{true, LOW_LINES, LOW_LINES}};

const zx_device zon_x81_device = {SOUND_BOARD("zonx81", zon_x), WITH_SELECTS(selects),
                                  .power_on = power_on, .clock = clock_zon_x81};
const zx_device zon_x_device = {SOUND_BOARD("zonx", zon_x), WITH_SELECTS(selects),
                                .power_on = power_on, .clock = clock_zon_x};
