/* Reads and writes that take no time, for the bench. They go through the same circuit. */
#include "rtl_model/boards/zx81_outside.h"

/* The nets in the middle of that cycle, with none stuck. */
static nets nets_during(const zx81 *board, zx_cycle cycle, uint16_t address, uint8_t value,
                        outside *open)
{
    static const net_forces none;
    const zx_bus cpu = bus_during(cycle, address, value);
    nets net;

    start_outside(open, &none);
    for (int pass = 0; pass == 0 || (pass < MAX_PASSES && devices_drive(board, &net, open));
         pass++) {
        net.cpu = cpu;
        settle((circuit){board, GRADE_REWIRED, true, open, NULL}, &(ula){0}, &net);
    }
    return net;
}

uint8_t zx81_peek(const zx81 *board, uint16_t address)
{
    outside open;
    return nets_during(board, ZX_CYCLE_READ, address, 0, &open).memory.data.d;
}

void zx81_poke(zx81 *board, uint16_t address, uint8_t value)
{
    outside open;
    const nets net = nets_during(board, ZX_CYCLE_WRITE, address, value, &open);

    memories_store(board, GRADE_REWIRED, &net);
    /* A device that stands in for memory can be reached only through its pins. */
    if (address & A14 ? open.devices.all.disables_ram : open.devices.all.disables_rom)
        devices_clock(board, &net);
}

zx_place zx81_locate(const zx81 *board, uint16_t address)
{
    outside open;
    const nets net = nets_during(board, ZX_CYCLE_READ, address, 0, &open);
    const uint8_t parts = net.memory.data.drivers;
    bool sees_characters = parts == ZX_DRIVER_ROM ||
                           (parts & ZX_DRIVER_LOW_RAM && board->low_ram.side == LOW_RAM_ROM_SIDE);

    for (size_t i = 0; i < board->connector.count; i++)
        sees_characters |=
            open.devices.driving >> i & 1 && board->connector.devices[i].device->is_wired_inside;
    return (zx_place){parts, home_in(board, parts, &net), sees_characters};
}

void zx81_find_overlaps(zx81 *board)
{
    for (uint32_t place = 0; board->connector.count && place < 2 * 0x10000; place++) {
        const zx_cycle cycle = place >> 16 ? ZX_CYCLE_IN : ZX_CYCLE_READ;
        outside open;

        if (!board->connector.sees_every_edge &&
            !connector_is_selected(&board->connector, place >> 16, place & 0xFFFF))
            continue;
        const uint8_t parts =
            nets_during(board, cycle, (uint16_t)place, 0, &open).memory.data.drivers;
        if (parts & ZX_DRIVER_DEVICE && parts & ~(ZX_DRIVER_DEVICE | ZX_DRIVER_ROM | ZX_DRIVER_RAM))
            incident_log_add(&board->incidents, &(zx_incident){.kind = ZX_INCIDENT_OVERLAP,
                                                               .cycle = cycle,
                                                               .drivers = parts,
                                                               .devices = open.devices.driving,
                                                               .latest.address = (uint16_t)place});
    }
}
