/* The G007: a ROM at 2800, of which one page always takes the place of BASIC's 0C00, and 1K at
 * 2000. While I is odd, two pages of that RAM take the place of 0000 and 0200, and each byte that
 * is fetched with A15 high is shown as pixels. No HALT gets through, so only /INT ends a line. */
#include "rtl_model/addons/pixel_latch.h"

enum {
    RAM_START = 0x2000,
    RAM_BYTES = 0x400,
    ROM_START = 0x2800,
    ROM_BYTES = 0x800,
    PAGE_BYTES = 0x100,
    PATCHED_PAGE = 0x0C00,
};

typedef struct g007 {
    pixel_latch latch;
    bool mreq_was_high;
    uint8_t rom[ROM_BYTES];
    uint8_t ram[RAM_BYTES];
} g007;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    return copy_rom(setup, ((g007 *)state)->rom, ROM_BYTES);
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const g007 *board = state;
    const bool is_overlaid = board->latch.i_is_odd && (pins->a & ~(unsigned)A9) < PAGE_BYTES;

    if (pixel_latch_drive(&board->latch, pins, out) || pins->mreq_n || !pins->rfsh_n)
        return;
    if (is_addressed(pins, ROM_START, ROM_BYTES) || is_addressed(pins, PATCHED_PAGE, PAGE_BYTES))
        stand_in_for_rom(pins, out, board->rom[pins->a % ROM_BYTES]);
    else if (is_addressed(pins, RAM_START, RAM_BYTES) || is_overlaid)
        stand_in_for_rom(pins, out, board->ram[pins->a % RAM_BYTES]);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    g007 *board = state;

    if (is_written(pins, RAM_START, RAM_BYTES))
        board->ram[pins->a - RAM_START] = pins->d;
    if (board->latch.i_is_odd && starts_display_fetch(pins, board->mreq_was_high)) {
        board->latch.is_full = true;
        board->latch.pixels = pins->d;
    }
    board->mreq_was_high = pins->mreq_n;
    pixel_latch_clock(&board->latch, pins);
}

static const zx_device_signal signals[] = {
    {"on", "I is odd", 1, offsetof(g007, latch.i_is_odd)},
    {"pixels", "the latest byte that was shown", 8, offsetof(g007, latch.pixels)},
};

const zx_device g007_device = {DEVICE_OF("g007", g007), WITH_SIGNALS(signals), .power_on = power_on,
                               .drive = drive, .clock = clock_edge};
