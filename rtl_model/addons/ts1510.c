/* Timex's TS1510 cartridge player. The first 8K of a cartridge is at 2000, and the rest at 8000. */
#include "rtl_model/addons/device_parts.h"

enum {
    LOW_START = 0x2000,
    HIGH_START = 0x8000,
    CHIP_BYTES = 0x2000,
};

typedef struct ts1510 {
    unsigned high_bytes;
    uint8_t cell[3 * CHIP_BYTES];
} ts1510;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ts1510 *player = state;

    if (!setup->rom_bytes || setup->rom_bytes > sizeof player->cell)
        return "it needs a cartridge, of up to 24K";
    memset(player->cell, 0xFF, sizeof player->cell);
    memcpy(player->cell, setup->rom, setup->rom_bytes);
    player->high_bytes = (unsigned)(setup->rom_bytes - 1) / CHIP_BYTES * CHIP_BYTES;
    return NULL;
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const ts1510 *player = state;

    if (is_addressed(pins, LOW_START, CHIP_BYTES))
        stand_in_for_rom(pins, out, player->cell[pins->a - LOW_START]);
    else if (is_addressed(pins, HIGH_START, player->high_bytes))
        stand_in_for_rom(pins, out, player->cell[CHIP_BYTES + pins->a - HIGH_START]);
}

static const zx_device_select selects[] = {{false, 0xE000, LOW_START}, {false, 0xC000, HIGH_START}};

const zx_device ts1510_device = {DEVICE_OF("ts1510", ts1510), WITH_SELECTS(selects),
                                 .power_on = power_on, .drive = drive};
