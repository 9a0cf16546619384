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
        settle((circuit){board, GRADE_REWIRED, {open, true}, NULL}, &(ula){0}, &net);
    }
    return net;
}

void zx81_poke(void *self, uint16_t address, uint8_t value)
{
    zx81 *board = self;
    outside open;
    const nets net = nets_during(board, ZX_CYCLE_WRITE, address, value, &open);

    memories_store(board, GRADE_REWIRED, &net);
    /* A device that stands in for memory can be reached only through its pins. */
    if (address & A14 ? open.devices.all.disables_ram : open.devices.all.disables_rom)
        devices_clock(board, &net);
}

board_answer zx81_look(const void *self, zx_cycle cycle, uint16_t address)
{
    const zx81 *board = self;
    outside open;
    const nets net = nets_during(board, cycle, address, 0, &open);
    const uint8_t parts = net.memory.data.drivers;
    bool sees_characters = parts == ZX_DRIVER_ROM ||
                           (parts & ZX_DRIVER_LOW_RAM && board->low_ram.side == LOW_RAM_ROM_SIDE);

    for (size_t i = 0; i < board->base.connector.count; i++)
        sees_characters |= open.devices.driving >> i & 1 &&
                           board->base.connector.devices[i].device->is_wired_inside;
    return (board_answer){{parts, home_in(board, parts, &net), sees_characters},
                          net.memory.data.d,
                          open.devices.driving};
}
