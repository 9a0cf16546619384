#include "rtl_model/boards/ace_circuit.h"

#include "rtl_model/boards/clocking.inc"
#include "rtl_model/boards/signals.h"

#include <string.h>

#define OWN(field) BOARD_AT(ace_sample, field)

/* Its TTL has the ULA's name, so that the same layouts and conditions serve. */
/* clang-format off */
static const zx_signal own_signals[] = {
    {"ula.kbd",        "keyboard columns, low when pressed",                   NULL, 5,  OWN(kbd), 0},
    {"ula.tape_in",    "EAR",                                                  NULL, 1,  OWN(tape_in), 0},
    {"ula.mic",        "the tape output",                                      NULL, 1,  OWN(mic), 0},
    {"ula.speaker",    "set by an OUT, cleared by an IN",                      NULL, 1,  OWN(speaker), 0},
    {"ula.video",      "0 sync, 1 black, 2 white",                             NULL, 2,  SAMPLE_AT(video), 0},
    {"ula.hcount",     "pixels along the line",                                NULL, 9,  OWN(hcount), 0},
    {"ula.vcount",     "lines, from the top of the picture",                   NULL, 9,  OWN(vcount), 0},
    {"ula.hsync",      "horizontal sync",                                      NULL, 1,  OWN(hsync), 0},
    {"ula.vsync",      "vertical sync, which is /INT",                         NULL, 1,  OWN(vsync), 0},
    {"ula.fetching",   "the picture needs the two RAMs",                       NULL, 1,  OWN(fetching), 0},
    {"ula.granted",    "the CPU has one of them",                              NULL, 1,  OWN(is_granted), 0},
    {"ula.pattern",    "what the shift register would load",                   NULL, 8,  OWN(pattern), 0},
    {"ula.snow",       "it loads while the CPU has a RAM",                     NULL, 1,  OWN(snow), 0},
    {"mem.a",          "the video RAM's address",                              NULL, 10, OWN(memory.rom_address), 0},
    {"mem.d",          "the code there",                                       NULL, 8,  OWN(memory.data.d), 0},
    {"mem.romcs_n",    "select, at the ROM",                                   NULL, 1,  OWN(memory.romcs_n), 0},
};
/* clang-format on */

static size_t list_signals(const void *self, zx_signal signals[MAX_BOARD_SIGNALS])
{
    (void)self;
    return append_signals(signals, list_cpu_signals(signals), own_signals, sizeof own_signals);
}

void ace_power_on(ace *board, const uint8_t *rom, unsigned pack_bytes, unsigned hz,
                  bool has_reset_button, const board_faults *faults)
{
    memset(board, 0, sizeof *board);
    chassis_power_on(&board->base, faults);
    board->lines = hz == 60 ? 264 : 312;
    board->vsync_line = hz == 60 ? 224 : 248;
    board->pack_bytes = pack_bytes;
    board->has_reset_button = has_reset_button;
    memcpy(board->rom, rom, sizeof board->rom);
}

const board_type ace_type = {
    .nets = COMMON_NETS | NET_BIT(NET_INT),
    .step = step,
    .run = run,
    .look = look,
    .poke = poke,
    .list_signals = list_signals,
};
