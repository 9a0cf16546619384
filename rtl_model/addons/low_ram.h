/* 8K of static RAM at 2000, in place of the ROM's mirror. A15 is not decoded. */
#ifndef RTL_MODEL_LOW_RAM_H
#define RTL_MODEL_LOW_RAM_H

#include "rtl_model/chips/memory.h"

enum {
    LOW_RAM_BYTES = 0x2000
};

/* Which side of the address resistors its A8-A0 are on. */
typedef enum low_ram_side {
    LOW_RAM_NONE,
    LOW_RAM_CPU_SIDE, /* sees I:R in a refresh: WRX */
    LOW_RAM_ROM_SIDE, /* sees the code and the row: characters */
} low_ram_side;

typedef struct low_ram {
    uint8_t side; /* low_ram_side */
    bool has_romcs_wire;
    uint8_t cell[LOW_RAM_BYTES];
} low_ram;

PER_EDGE bool low_ram_is_selected(const low_ram *ram, const zx_bus *bus)
{
    return !bus->control.mreq_n && (bus->address.a & (A14 | A13)) == A13 &&
           ram->side != LOW_RAM_NONE;
}

PER_EDGE bool low_ram_holds_romcs_high(const low_ram *ram, const zx_bus *bus)
{
    return low_ram_is_selected(ram, bus) && ram->has_romcs_wire;
}

PER_EDGE unsigned low_ram_address(const low_ram *ram, const zx_bus *bus, unsigned rom_address)
{
    return (ram->side == LOW_RAM_ROM_SIDE ? rom_address : bus->address.a) % LOW_RAM_BYTES;
}

PER_EDGE void low_ram_drive(const low_ram *ram, const zx_bus *bus, unsigned rom_address,
                            zx_data_bus *data)
{
    if (bus->control.wr_n && low_ram_is_selected(ram, bus))
        drive_data(data, ram->cell[low_ram_address(ram, bus, rom_address)], ZX_DRIVER_LOW_RAM);
}

PER_EDGE void low_ram_store(low_ram *ram, const zx_bus *bus, unsigned rom_address, uint8_t data)
{
    if (!bus->control.wr_n && low_ram_is_selected(ram, bus))
        ram->cell[low_ram_address(ram, bus, rom_address)] = data;
}

#endif
