/* A 16K RAM pack on the edge connector. It holds /RAMCS high, which takes the board's own RAM
 * off the bus, and answers in its place. */
#ifndef RTL_MODEL_RAM_PACK_H
#define RTL_MODEL_RAM_PACK_H

#include "rtl_model/chips/memory.h"

enum {
    RAM_PACK_BYTES = 0x4000
};

typedef enum ram_pack_kind {
    RAM_PACK_NONE,
    RAM_PACK_STOCK, /* /RD enables its outputs */
    RAM_PACK_WRX,   /* two diodes let /RFSH enable them too */
} ram_pack_kind;

typedef struct ram_pack {
    uint8_t kind; /* ram_pack_kind */
    uint8_t cell[RAM_PACK_BYTES];
} ram_pack;

PER_EDGE bool ram_pack_is_selected(const ram_pack *pack, const zx_bus *bus)
{
    return !bus->control.mreq_n && bus->address.a & A14 && pack->kind != RAM_PACK_NONE;
}

PER_EDGE void ram_pack_drive(const ram_pack *pack, const zx_bus *bus, zx_data_bus *data)
{
    const bool enabled = !bus->control.rd_n || (!bus->control.rfsh_n && pack->kind == RAM_PACK_WRX);

    if (enabled && ram_pack_is_selected(pack, bus))
        drive_data(data, pack->cell[bus->address.a % RAM_PACK_BYTES], ZX_DRIVER_PACK);
}

PER_EDGE void ram_pack_store(ram_pack *pack, const zx_bus *bus, uint8_t data)
{
    if (!bus->control.wr_n && ram_pack_is_selected(pack, bus))
        pack->cell[bus->address.a % RAM_PACK_BYTES] = data;
}

#endif
