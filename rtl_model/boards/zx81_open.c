/* The ZX81 with its nets open to faults and plug-ins. These can join any net to any other, so the
 * circuit is gone through until it stops changing. A loop that oscillates is left as it stands. */
#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"

/* `chip` goes in as the ULA before its latches follow, and comes out as after. */
PER_EDGE void settle_open(circuit wiring, const zx_bus *cpu, ula *chip, nets *net)
{
    const ula before = *chip;

    for (int pass = 0; pass < MAX_PASSES; pass++) {
        *chip = before;
        net->cpu = *cpu;
        settle(wiring, chip, net);
        if (!outside_answers(wiring.board, net, wiring.open))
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
    if (board->faults.any)
        settle_open((circuit){board, true, true, &open, NULL}, &cpu, &board->ula, &net);
    else
        settle_open((circuit){board, true, false, &open, NULL}, &cpu, &board->ula, &net);
    record(board, true, phase, &net, sample);
    watch_board(board, true, &board->ula, phase, &net, board->edge, open.devices.driving);
    finish_outside(board, &open, &cpu, &net, sample);

    clock_board(board, true, &board->ula, &net, board->edge);
    if (!(open.forces->low[NET_CLOCK] | open.forces->high[NET_CLOCK]))
        board->cpu.phase = z80_edge(&board->cpu, phase, &net.cpu);
    board->edge++;
}
