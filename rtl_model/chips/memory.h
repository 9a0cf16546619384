/* A mask ROM and a static RAM. Neither has an output enable on a ZX81: selected, they drive.
 * Address lines beyond a chip's size are not connected, which makes the mirrors. */
#ifndef RTL_MODEL_MEMORY_H
#define RTL_MODEL_MEMORY_H

#include "rtl_model/inline.h"
#include "zx81sim/bus.h"

enum {
    ADDRESS_SPACE = 0x10000,
    USUAL_ROM_BYTES = 0x2000,
    MASK_ROM_MAX_BYTES = 0x4000,
    STATIC_RAM_MAX_BYTES = 0x4000,
};

enum {
    A6 = 1 << 6,
    A7 = 1 << 7,
    A8 = 1 << 8,
    A9 = 1 << 9,
    A13 = 1 << 13,
    A14 = 1 << 14,
    A15 = 1 << 15,
};

/* Where two outputs disagree the low one wins, as it usually does between NMOS parts. */
PER_EDGE void drive_data(zx_data_bus *net, uint8_t value, uint8_t driver)
{
    net->d &= value;
    net->drivers |= driver;
}

typedef struct mask_rom {
    uint8_t cell[MASK_ROM_MAX_BYTES];
} mask_rom;

typedef struct static_ram {
    uint16_t address_mask;
    uint8_t cell[STATIC_RAM_MAX_BYTES];
} static_ram;

PER_EDGE void mask_rom_drive(const mask_rom *rom, bool cs_n, unsigned address, zx_data_bus *data)
{
    if (!cs_n)
        drive_data(data, rom->cell[address % MASK_ROM_MAX_BYTES], ZX_DRIVER_ROM);
}

PER_EDGE void static_ram_drive(const static_ram *ram, bool cs_n, bool we_n, unsigned address,
                               zx_data_bus *data)
{
    if (!cs_n && we_n)
        drive_data(data, ram->cell[address & ram->address_mask], ZX_DRIVER_RAM);
}

PER_EDGE void static_ram_store(static_ram *ram, bool cs_n, bool we_n, unsigned address,
                               uint8_t data)
{
    if (!cs_n && !we_n)
        ram->cell[address & ram->address_mask] = data;
}

#endif
