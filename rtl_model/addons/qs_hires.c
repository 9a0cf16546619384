/* Quicksilva's hi-res board: a ROM at 2800, and a bitmap of 256 by 192 at A000. While it is on,
 * each character gets the bitmap's next byte for its pattern, and any OUT goes back to the first.
 * A read of 2000-2FFF turns it on. A write there, or its button, turns it off. */
#include "rtl_model/addons/ula_copy.h"

enum {
    SWITCH_START = 0x2000,
    SWITCH_BYTES = 0x1000,
    ROM_START = 0x2800,
    ROM_BYTES = 0x800,
    BITMAP_START = 0xA000,
    BITMAP_BYTES = 32 * 192,
};

typedef struct qs_hires {
    ula copy;
    bool is_on;
    uint16_t counter;
    uint8_t rom[ROM_BYTES];
    uint8_t bitmap[BITMAP_BYTES];
} qs_hires;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    return copy_rom(setup, ((qs_hires *)state)->rom, ROM_BYTES);
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const qs_hires *board = state;

    if (board->is_on && ula_copy_wants_pattern(&board->copy, pins))
        stand_beside_rom(pins, out, board->bitmap[board->counter]);
    else if (is_addressed(pins, ROM_START, ROM_BYTES))
        stand_in_for_rom(pins, out, board->rom[pins->a - ROM_START]);
    else if (is_addressed(pins, BITMAP_START, BITMAP_BYTES))
        stand_in_for_rom(pins, out, board->bitmap[pins->a - BITMAP_START]);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    qs_hires *board = state;

    if (is_written(pins, BITMAP_START, BITMAP_BYTES))
        board->bitmap[pins->a - BITMAP_START] = pins->d;
    if (is_addressed(pins, SWITCH_START, SWITCH_BYTES) && pins->rd_n != pins->wr_n)
        board->is_on = pins->wr_n;
    board->is_on &= !(pins->controls & ZX_KEY_SWITCH);

    if (writes_port(pins, 0, 0))
        board->counter = 0;
    else if (pins->clk && ula_copy_wants_pattern(&board->copy, pins))
        board->counter = (uint16_t)((board->counter + 1) % BITMAP_BYTES);
    ula_copy_clock(&board->copy, pins);
}

static const zx_device_signal signals[] = {
    {"on", "the bitmap is shown", 1, offsetof(qs_hires, is_on)},
    {"counter", "the bitmap's next byte", 13, offsetof(qs_hires, counter)},
};

const zx_device qs_hires_device = {DEVICE_OF("qs_hires", qs_hires), WITH_SIGNALS(signals),
                                   .power_on = power_on, .drive = drive, .clock = clock_edge};
