/* The loops that clock the ZX81's circuit. In each, the one circuit is compiled once for each phase
 * of the CPU. With the strobes known, the decoding folds away. */
#ifndef RTL_MODEL_ZX81_LOOP_H
#define RTL_MODEL_ZX81_LOOP_H

#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"

/* zx81_stock.c, zx81_expanded.c and zx81_rewired.c are `step` and `run` for each grade. */
void zx81_step_stock(zx81 *board, zx_sample *sample);
void zx81_step_rewired(zx81 *board, zx_sample *sample);
size_t zx81_run_stock(zx81 *board, size_t edges, uint8_t *video);
size_t zx81_run_expanded(zx81 *board, size_t edges, uint8_t *video);
size_t zx81_run_rewired(zx81 *board, size_t edges, uint8_t *video);

PER_EDGE void settle_phase(zx81 *board, zx81_grade grade, ula *chip, z80_phase phase, nets *net)
{
    ASSUME(chip->clk == z80_phase_table[phase].clk);
    z80_drive(&board->base.cpu, phase, &net->cpu);
    settle((circuit){board, grade, {NULL, false}, NULL}, chip, net);
}

PER_EDGE z80_phase end_phase(zx81 *board, zx81_grade grade, ula *chip, z80_phase phase,
                             uint64_t edge, const nets *net)
{
    watch_board(board, grade, chip, phase, net, edge, 0);
    clock_board(board, grade, chip, net, edge);
    return z80_edge(&board->base.cpu, phase, &net->cpu);
}

/* False, with nothing moved, if a device has a hand in this edge. */
PER_EDGE bool step_phase(zx81 *restrict board, zx81_grade grade, z80_phase phase,
                         zx_sample *restrict sample)
{
    const bool has_devices = grade != GRADE_STOCK && board->base.connector.count;
    const ula before = board->ula;
    nets net;

    settle_phase(board, grade, &board->ula, phase, &net);
    record(board, grade, phase, &net, sample);
    if (has_devices && !devices_only_watch(board, sample)) {
        board->ula = before;
        return false;
    }
    board->base.cpu.phase = end_phase(board, grade, &board->ula, phase, board->base.edge, &net);
    board->base.edge++;
    return true;
}

PER_EDGE bool step(zx81 *restrict board, zx81_grade grade, zx_sample *restrict sample)
{
    switch (board->base.cpu.phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        return step_phase(board, grade, Z80_##name, sample);
        Z80_PHASES(X)
#undef X
    }
    __builtin_unreachable();
}

/* Each phase falls into the next, so a bus cycle is straight-line code. It stops a little short,
 * or at a cycle that a device decodes, and gives the number of edges that it ran. */
/* NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size) */
PER_EDGE size_t run(zx81 *restrict board, zx81_grade grade, size_t edges, uint8_t *restrict video)
{
    ula chip = board->ula; /* a local, so that it can live in machine registers */
    z80_phase phase = board->base.cpu.phase;
    size_t done = 0;
    nets net;

    if (grade != GRADE_STOCK && selects_device(&board->base, phase))
        return 0;
    while (edges - done >= Z80_PHASE_COUNT) {
        switch (phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        if (grade != GRADE_STOCK && puts_out_address(Z80_##name) &&                                \
            selects_device(&board->base, Z80_##name))                                              \
            goto stop;                                                                             \
        settle_phase(board, grade, &chip, Z80_##name, &net);                                       \
        video[done] = net.video;                                                                   \
        phase = end_phase(board, grade, &chip, Z80_##name, board->base.edge + done++, &net);       \
        if (phase != Z80_##name + 1)                                                               \
            break;                                                                                 \
        __attribute__((fallthrough));
            Z80_PHASES(X)
#undef X
        default:
            __builtin_unreachable();
        }
    }
stop:
    board->ula = chip;
    board->base.cpu.phase = phase;
    board->base.edge += done;
    return done;
}

#endif
