/* The ZX81 with its nets open to faults and devices. A loop that oscillates is left as it stands.
 */
#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"

/* `chip` goes in as the ULA before its latches follow, and comes out as after. */
PER_EDGE void settle_open(circuit wiring, z80_phase phase, ula *chip, nets *net)
{
    const ula before = *chip;

    for (int pass = 0; pass < MAX_PASSES; pass++) {
        *chip = before;
        z80_drive(&wiring.board->base.cpu, phase, &net->cpu);
        settle(wiring, chip, net);
        if (!outside_answers(wiring.board, net, wiring.taps.open))
            return;
    }
}

static zx_address_bus cpu_address(const zx81 *board)
{
    zx_bus driven;

    z80_drive(&board->base.cpu, board->base.cpu.phase, &driven);
    return driven.address;
}

void zx81_step_open(zx81 *board, zx_sample *sample)
{
    const z80_phase phase = board->base.cpu.phase;
    outside open;
    nets net;

    start_outside(&open, &board->base.faults.stuck);
    if (board->base.faults.any)
        settle_open((circuit){board, GRADE_REWIRED, {&open, true}, NULL}, phase, &board->ula, &net);
    else
        settle_open((circuit){board, GRADE_REWIRED, {&open, false}, NULL}, phase, &board->ula,
                    &net);
    record(board, GRADE_REWIRED, phase, &net, sample);
    watch_board(board, GRADE_REWIRED, &board->ula, phase, &net, board->base.edge,
                open.devices.driving);
    finish_outside(board, &open, cpu_address(board), &net, sample);

    clock_board(board, GRADE_REWIRED, &board->ula, &net, board->base.edge);
    if (!clock_is_stuck(&board->base.faults))
        board->base.cpu.phase = z80_edge(&board->base.cpu, phase, &net.cpu);
    board->base.edge++;
}
