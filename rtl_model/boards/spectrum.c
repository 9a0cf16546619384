#include "rtl_model/boards/spectrum_circuit.h"

#include "rtl_model/boards/clocking.inc"

#include <string.h>

_Static_assert(sizeof(spectrum_sample) <= sizeof((zx_sample){0}.board),
               "zx_sample.board is too small");

/* Clocks are counted from the first that could start an acknowledge. The CPU samples /INT as the
 * clock before that one rises, so it has fallen this many pixels earlier. */
enum {
    INT_LEAD_PIXELS = 3
};

/* /INT is placed so that the first clock to be held is number 14,335, or 14,361. */
static const spectrum_timing timing_48 = {448, 312, 3, 64};
static const spectrum_timing timing_128 = {456, 311, 7, 72};

void spectrum_power_on(spectrum *board, const uint8_t *rom, unsigned ram_kilobytes,
                       bool has_reset_button, const board_faults *faults)
{
    memset(board, 0, sizeof *board);
    chassis_power_on(&board->base, faults);
    board->has_upper_ram = ram_kilobytes > 16;
    board->is_128 = ram_kilobytes == 128;
    board->has_reset_button = has_reset_button;
    board->ula.timing = board->is_128 ? timing_128 : timing_48;
    board->ula.ink = board->ula.paper = ZX_VIDEO_COLOUR;
    memcpy(board->rom, rom, board->is_128 ? sizeof board->rom : sizeof *board->rom);
    ay_power_on(&board->sound, SPECTRUM_128_EDGE_RATE / 4, SPECTRUM_128_EDGE_RATE,
                &board->base.outlet);
}

static void restore(void *self, const board_state *state)
{
    spectrum *board = self;
    spectrum_ula *chip = &board->ula;
    const uint64_t pixels =
        UINT64_C(2) * state->clocks_since_interrupt + chip->timing.int_start + INT_LEAD_PIXELS;

    memcpy(board->banks, state->banks, sizeof board->banks);
    chip->hcount = (uint16_t)(pixels % chip->timing.line_pixels);
    chip->vcount =
        (uint16_t)((SPECTRUM_VSYNC_LINE + pixels / chip->timing.line_pixels) % chip->timing.lines);
    chip->port = state->ula_port;
    if (!board->is_128)
        return;
    board->paging = state->paging;
    for (unsigned number = 0; number < AY_REGISTERS; number++) {
        ay_select(&board->sound, (uint8_t)number);
        ay_write(&board->sound, state->ay_registers[number], 0);
    }
    ay_select(&board->sound, state->ay_selected);
}

const board_type spectrum_type = {
    .nets = COMMON_NETS | NET_BIT(NET_MEMORY_D) | NET_BIT(NET_INT) | NET_BIT(NET_DRAM_A) |
            NET_BIT(NET_RAS) | NET_BIT(NET_CAS),
    .step = step,
    .run = run,
    .look = look,
    .poke = poke,
    .restore = restore,
    .list_signals = spectrum_list_signals,
};
