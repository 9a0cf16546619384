/* Static RAM inside the case, on the ROM's side of the address resistors, for characters of one's
 * own: the Explorers Guide's pseudo-ROM of 1K at 2000, and the 1K or 2K at 3000 that a dk'tronics
 * or Kayde board has sockets for. */
#include "rtl_model/addons/device_parts.h"

enum {
    PSEUDO_ROM_START = 0x2000,
    DK_RAM_START = 0x3000,
    KILOBYTE = 0x400,
};

typedef struct character_ram {
    unsigned start;
    unsigned bytes;
    uint8_t cell[2 * KILOBYTE];
} character_ram;

static const char *power_on_pseudo_rom(void *state, const zx_device_setup *setup)
{
    (void)setup;
    *(character_ram *)state = (character_ram){.start = PSEUDO_ROM_START, .bytes = KILOBYTE};
    return NULL;
}

static const char *power_on_dk_ram(void *state, const zx_device_setup *setup)
{
    const unsigned bytes = *setup->argument == '1' ? KILOBYTE : 2 * KILOBYTE;

    *(character_ram *)state = (character_ram){.start = DK_RAM_START, .bytes = bytes};
    return NULL;
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const character_ram *ram = state;

    if (is_addressed(pins, ram->start, ram->bytes))
        stand_beside_rom(pins, out, ram->cell[pins->rom_a & (ram->bytes - 1)]);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    character_ram *ram = state;

    if (is_written(pins, ram->start, ram->bytes))
        ram->cell[pins->rom_a & (ram->bytes - 1)] = pins->d;
}

static const zx_device_select pseudo_rom_selects[] = {{false, 0xFC00, PSEUDO_ROM_START}};
static const zx_device_select dk_ram_selects[] = {{false, 0xF800, DK_RAM_START}};

const zx_device pseudo_rom_device = {DEVICE_OF("pseudo_rom", character_ram),
                                     WITH_SELECTS(pseudo_rom_selects),
                                     .power_on = power_on_pseudo_rom,
                                     .drive = drive,
                                     .clock = clock_edge,
                                     .is_wired_inside = true};
const zx_device dk_ram_device = {DEVICE_OF("dk_ram", character_ram),
                                 WITH_SELECTS(dk_ram_selects),
                                 .power_on = power_on_dk_ram,
                                 .drive = drive,
                                 .clock = clock_edge,
                                 .is_wired_inside = true};
