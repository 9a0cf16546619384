/* 8K of static RAM at 2000, in place of the ROM's mirror, and the CHR$128 change to it. */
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
    low_ram_side side;
    uint16_t decoded; /* the address lines that select it; without A15 it repeats at A000 */
    bool has_romcs_wire;
    bool has_chr128;
    bool code_bit_7; /* CHR$128's own latch */
    uint8_t cell[LOW_RAM_BYTES];
} low_ram;

PER_EDGE bool low_ram_is_selected(const low_ram *ram, const zx_bus *bus)
{
    return !bus->control.mreq_n && (bus->address.a & ram->decoded) == A13;
}

/* The ULA overdrives A8', so bit 0 of I is free to turn CHR$128 on. */
PER_EDGE bool low_ram_has_upper_set(const low_ram *ram, const zx_bus *bus)
{
    return !bus->control.rfsh_n && ram->code_bit_7 && bus->address.a & A8;
}

PER_EDGE unsigned low_ram_address(const low_ram *ram, const zx_bus *bus, unsigned rom_address)
{
    if (ram->side == LOW_RAM_CPU_SIDE)
        return bus->address.a % LOW_RAM_BYTES;
    return rom_address | (low_ram_has_upper_set(ram, bus) ? A9 : 0);
}

PER_EDGE void low_ram_drive(const low_ram *ram, const zx_bus *bus, unsigned rom_address,
                            zx_data_bus *data)
{
    if (bus->control.wr_n && low_ram_is_selected(ram, bus))
        drive_data(data, ram->cell[low_ram_address(ram, bus, rom_address)], ZX_DRIVER_LOW_RAM);
}

PER_EDGE void low_ram_store(low_ram *ram, const zx_bus *bus, unsigned rom_address, uint8_t data)
{
    if (!bus->control.m1_n && !bus->control.rd_n && RARELY(ram->has_chr128))
        ram->code_bit_7 = data & 0x80;
    if (!bus->control.wr_n && low_ram_is_selected(ram, bus))
        ram->cell[low_ram_address(ram, bus, rom_address)] = data;
}

#endif
