/* A RAM pack of 16K, 32K or 48K on the edge connector. It holds /RAMCS high, which takes the
 * board's own RAM off the bus, and /ROMCS too wherever it answers in place of the ROM's mirror. */
#ifndef RTL_MODEL_RAM_PACK_H
#define RTL_MODEL_RAM_PACK_H

#include "rtl_model/chips/memory.h"

enum {
    RAM_PACK_BANK_BYTES = 0x4000,
    RAM_PACK_MAX_BANKS = 3,
};

typedef struct ram_pack {
    uint8_t banks; /* from 4000 up; 0 for no pack */
    /* As sold, only /RD enables its outputs. Two diodes let /RFSH enable them too. */
    bool answers_refresh;
    uint8_t cell[RAM_PACK_MAX_BANKS * RAM_PACK_BANK_BYTES];
} ram_pack;

/* A fetch from C000 has to find the display file at 4000, whatever else is at C000. */
PER_EDGE unsigned ram_pack_home(const ram_pack *pack, const zx_bus *bus)
{
    const unsigned address = bus->address.a;
    const bool has_top_bank = pack->banks == RAM_PACK_MAX_BANKS && bus->control.m1_n;

    return address & A14 && !has_top_bank ? address & ~(unsigned)A15 : address;
}

PER_EDGE bool ram_pack_is_selected(const ram_pack *pack, const zx_bus *bus)
{
    return !bus->control.mreq_n &&
           ram_pack_home(pack, bus) - A14 < (unsigned)pack->banks * RAM_PACK_BANK_BYTES;
}

PER_EDGE void ram_pack_drive(const ram_pack *pack, bool selected, const zx_bus *bus,
                             zx_data_bus *data)
{
    if (selected && (!bus->control.rd_n || (!bus->control.rfsh_n && pack->answers_refresh)))
        drive_data(data, pack->cell[ram_pack_home(pack, bus) - A14], ZX_DRIVER_PACK);
}

PER_EDGE void ram_pack_store(ram_pack *pack, bool selected, const zx_bus *bus, uint8_t data)
{
    if (selected && !bus->control.wr_n)
        pack->cell[ram_pack_home(pack, bus) - A14] = data;
}

#endif
