/* Memotech's HRG: a ROM at 2000, and 1K that takes the place of 0000-03FF while I is odd. Its ROM
 * copies the display routine there and patches it for 192 lines of 33 bytes: HALT, a space, and 31
 * bytes of pixels. So the first character of a line starts a count of 31.
 *
 * IN from 025F shows those bytes as pixels, 035F as inverse ones, and 005F goes back to text. */
#include "rtl_model/addons/pixel_latch.h"

enum {
    ROM_START = 0x2000,
    ROM_BYTES = 0x800,
    OVERLAY_BYTES = 0x400,
    PORT = 0x5F,
    BYTES_IN_A_LINE = 31,
};

typedef struct memotech_hrg {
    pixel_latch latch;
    bool mreq_was_high;
    bool is_on;
    bool is_inverse;
    uint8_t bytes_left;
    uint8_t rom[ROM_BYTES];
    uint8_t overlay[OVERLAY_BYTES];
} memotech_hrg;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    return copy_rom(setup, ((memotech_hrg *)state)->rom, ROM_BYTES);
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const memotech_hrg *board = state;

    if (pixel_latch_drive(&board->latch, pins, out))
        return;
    /* Left on in a write, the ROM would put its own byte on this side of the resistors. */
    const bool is_overlaid = (board->latch.i_is_odd && pins->rfsh_n) || !pins->wr_n;
    if (is_addressed(pins, ROM_START, ROM_BYTES))
        stand_in_for_rom(pins, out, board->rom[pins->a - ROM_START]);
    else if (is_addressed(pins, 0, OVERLAY_BYTES) && is_overlaid)
        stand_in_for_rom(pins, out, board->overlay[pins->a]);
    else if (reads_port(pins, 0xFF, PORT))
        answer(out, 0xFF);
}

static void take_display_byte(memotech_hrg *board, uint8_t byte)
{
    if (!board->bytes_left) {
        board->bytes_left = byte & 0x40 ? 0 : BYTES_IN_A_LINE;
        return;
    }
    board->bytes_left--;
    board->latch.is_full = true;
    board->latch.pixels = board->is_inverse ? (uint8_t)~byte : byte;
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    memotech_hrg *board = state;

    if (is_written(pins, 0, OVERLAY_BYTES))
        board->overlay[pins->a] = pins->d;
    if (reads_port(pins, 0xFF, PORT)) {
        board->is_on = pins->a & A9;
        board->is_inverse = pins->a & A8;
    }
    if (!pins->iorq_n)
        board->bytes_left = 0;
    if (board->is_on && starts_display_fetch(pins, board->mreq_was_high))
        take_display_byte(board, pins->d);
    board->mreq_was_high = pins->mreq_n;
    pixel_latch_clock(&board->latch, pins);
}

static const zx_device_signal signals[] = {
    {"on", "hi-res", 1, offsetof(memotech_hrg, is_on)},
    {"overlay", "I is odd", 1, offsetof(memotech_hrg, latch.i_is_odd)},
    {"pixels", "the latest byte that was shown", 8, offsetof(memotech_hrg, latch.pixels)},
};

const zx_device memotech_hrg_device = {DEVICE_OF("memotech_hrg", memotech_hrg),
                                       WITH_SIGNALS(signals), .power_on = power_on, .drive = drive,
                                       .clock = clock_edge};
