/* The ZX81 with its nets open to faults and plug-ins. These can join any net to any other, so the
 * circuit is gone through until it stops changing. A loop that oscillates is left as it stands. */
#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"

/* `chip` goes in as the ULA before its latches follow, and comes out as after. */
static void settle_open(const zx81 *board, const zx_bus *cpu, outside *open, ula *chip, nets *net)
{
    const ula before = *chip;

    for (int pass = 0; pass < MAX_PASSES; pass++) {
        *chip = before;
        net->cpu = *cpu;
        settle((circuit){board, true, open, NULL}, chip, net);
        if (!outside_answers(board, net, open))
            return;
    }
}

void zx81_step_open(zx81 *board, zx_sample *sample)
{
    const z80_phase phase = board->cpu.phase;
    outside open;
    zx_bus cpu = {0};
    nets net;

    start_outside(&open, &board->faults.stuck);
    z80_drive(&board->cpu, phase, &cpu);
    settle_open(board, &cpu, &open, &board->ula, &net);
    record(board, phase, &net, sample);
    watch_board(board, true, &board->ula, phase, &net, board->edge, open.driving_devices);
    finish_outside(board, &open, &cpu, &net, sample);

    clock_board(board, true, &board->ula, &net);
    if (!(open.forces->low[NET_CLOCK] | open.forces->high[NET_CLOCK]))
        board->cpu.phase = z80_edge(&board->cpu, phase, &net.cpu);
    board->edge++;
}

/* The nets in the middle of a read, or of a write of that value, with no net stuck. */
static nets address_memory(const zx81 *board, uint16_t address, const uint8_t *value, outside *open)
{
    static const net_forces none;
    const zx_bus cpu = {
        .control = {.m1_n = true,
                    .iorq_n = true,
                    .rd_n = value,
                    .wr_n = !value,
                    .rfsh_n = true,
                    .halt_n = true,
                    .busak_n = true},
        .data = {value ? *value : 0xFF, value ? ZX_DRIVER_CPU : 0},
        .address.a = address,
    };
    nets net;

    start_outside(open, &none);
    for (int pass = 0; pass == 0 || (pass < MAX_PASSES && devices_drive(board, &net, open));
         pass++) {
        net.cpu = cpu;
        settle((circuit){board, true, open, NULL}, &(ula){0}, &net);
    }
    return net;
}

uint8_t zx81_peek(const zx81 *board, uint16_t address)
{
    outside open;
    return address_memory(board, address, NULL, &open).memory.data.d;
}

void zx81_poke(zx81 *board, uint16_t address, uint8_t value)
{
    outside open;
    const nets net = address_memory(board, address, &value, &open);

    memories_store(board, true, &net);
    /* A device that stands in for memory can be reached only through its pins. */
    if (address & A14 ? open.devices.disables_ram : open.devices.disables_rom)
        devices_clock(board, &net);
}

zx_place zx81_locate(const zx81 *board, uint16_t address)
{
    outside open;
    const nets net = address_memory(board, address, NULL, &open);
    const uint8_t parts = net.memory.data.drivers;

    return (zx_place){
        .parts = parts,
        .home = home_in(board, parts, &net),
        .sees_characters = parts & ZX_DRIVER_LOW_RAM ? board->low_ram.side == LOW_RAM_ROM_SIDE
                                                     : parts == ZX_DRIVER_ROM,
    };
}
