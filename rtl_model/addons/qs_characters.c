/* Quicksilva's character board: 1K at 8400. While its switch is on, that RAM answers the ULA in
 * place of the ROM's font, with 64 patterns for plain codes and 64 for inverse ones. */
#include "rtl_model/addons/ula_copy.h"

enum {
    START = 0x8400,
    BYTES = 0x400,
};

typedef struct qs_characters {
    ula copy;
    hand_switch lever;
    uint8_t cell[BYTES];
} qs_characters;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ((qs_characters *)state)->lever.is_on = strcmp(setup->argument, "rom") != 0;
    return NULL;
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const qs_characters *board = state;

    if (board->lever.is_on && ula_copy_wants_rom_font(&board->copy, pins))
        stand_beside_rom(pins, out, board->cell[ula_copy_pattern_address(&board->copy)]);
    else if (is_addressed(pins, START, BYTES))
        stand_in_for_rom(pins, out, board->cell[pins->a % BYTES]);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    qs_characters *board = state;

    if (is_written(pins, START, BYTES))
        board->cell[pins->a % BYTES] = pins->d;
    hand_switch_clock(&board->lever, pins);
    ula_copy_clock(&board->copy, pins);
}

static const zx_device_signal signals[] = {
    {"on", "the switch", 1, offsetof(qs_characters, lever.is_on)},
    {"code", "its own character latch", 8, offsetof(qs_characters, copy.code)},
    {"row", "its own row counter", 3, offsetof(qs_characters, copy.row)},
};

const zx_device qs_characters_device = {DEVICE_OF("qs_chars", qs_characters), WITH_SIGNALS(signals),
                                        .power_on = power_on, .drive = drive, .clock = clock_edge};
