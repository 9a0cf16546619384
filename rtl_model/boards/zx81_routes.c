#include "rtl_model/boards/zx81_circuit.h"

static memory_route route_to(const zx81 *board, const nets *net)
{
    const uint8_t parts = net->memory.data.drivers;
    const uint32_t home = home_in(board, parts, net);
    const uint16_t all = ROUTE_BLOCK_BYTES - 1;
    const bool is_on_rom_side = board->low_ram.side == LOW_RAM_ROM_SIDE;

    switch (parts) {
    case ZX_DRIVER_ROM:
        return (memory_route){(uint32_t)offsetof(zx81, rom.cell) + home, 0, board->rom_mask & all,
                              0, parts};
    case ZX_DRIVER_RAM:
        return (memory_route){(uint32_t)offsetof(zx81, ram.cell) + home - A14,
                              board->ram.address_mask & all, 0, 0, parts};
    case ZX_DRIVER_PACK:
        return (memory_route){(uint32_t)offsetof(zx81, pack.cell) + home - A14, all, 0, 0, parts};
    case ZX_DRIVER_LOW_RAM:
        return (memory_route){offsetof(zx81, low_ram.cell), is_on_rom_side ? 0 : all,
                              is_on_rom_side ? all : 0, is_on_rom_side ? A9 : 0, parts};
    default:
        return (memory_route){.first_cell = offsetof(zx81, routes.pull_ups)};
    }
}

void zx81_find_routes(zx81 *board)
{
    board->routes.pull_ups = 0xFF;
    for (route_cycle cycle = 0; cycle < ROUTE_CYCLES; cycle++) {
        for (unsigned block = 0; block < ROUTE_BLOCKS; block++) {
            nets net = {.cpu = bus_during(ZX_CYCLE_READ, (uint16_t)(block * ROUTE_BLOCK_BYTES), 0)};

            net.cpu.control.m1_n = cycle != ROUTE_FETCH;
            net.cpu.control.rd_n = cycle == ROUTE_REFRESH;
            net.cpu.control.rfsh_n = cycle != ROUTE_REFRESH;
            settle((circuit){board, GRADE_REWIRED, {NULL, false}, NULL}, &(ula){0}, &net);
            board->routes.of[cycle][block] = route_to(board, &net);
        }
    }
}
