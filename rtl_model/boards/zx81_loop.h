/* The loops that clock the ZX81's circuit. In each, the one circuit is compiled once for each phase
 * of the CPU. With the strobes known, the decoding folds away. */
#ifndef RTL_MODEL_ZX81_LOOP_H
#define RTL_MODEL_ZX81_LOOP_H

#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"

/* The loops below, compiled for each grade in files of their own. */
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

PER_EDGE bool step_loop(zx81 *restrict board, zx81_grade grade, zx_sample *restrict sample)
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

/* An instrument that is compiled into a loop. It is shown each edge with the nets settled, and
 * gives false to stop before that one. */
typedef bool (*loop_watcher)(void *context, const zx81 *board, z80_phase phase, const nets *net,
                             size_t done);

/* What a loop keeps in the host's registers. */
typedef struct loop_state {
    ula chip;
    z80_phase phase;
    size_t done;
} loop_state;

PER_EDGE bool run_phase(zx81 *restrict board, zx81_grade grade, z80_phase phase, loop_state *now,
                        uint8_t *restrict video, loop_watcher watcher, void *context)
{
    nets net;

    settle_phase(board, grade, &now->chip, phase, &net);
    if (watcher && !watcher(context, board, phase, &net, now->done))
        return false;
    video[now->done] = net.video;
    now->phase = end_phase(board, grade, &now->chip, phase, board->base.edge + now->done++, &net);
    return true;
}

/* In most of an ordinary M1 cycle nothing latches the data bus. The compiler drops the memories
 * from those phases only if it has them apart from a character's. */
PER_EDGE bool is_ordinary_m1(const zx81 *board, zx81_grade grade, const ula *chip, z80_phase phase)
{
    if (grade == GRADE_REWIRED || phase == Z80_FETCH_T1_H || phase > Z80_REFRESH_T4_H)
        return false;
    if (phase == Z80_FETCH_T1_L)
        return grade == GRADE_EXPANDED && !board->low_ram.has_chr128;
    if (phase == Z80_FETCH_T2_H)
        return !(board->base.cpu.address & A15) &&
               (grade == GRADE_STOCK || !board->low_ram.has_chr128);
    return (phase == Z80_FETCH_T2_L || phase == Z80_REFRESH_T4_H) && chip->fetch == ULA_FETCH_IDLE;
}

/* False, with nothing moved, for an edge that the loop has to leave. */
PER_EDGE bool take_phase(zx81 *restrict board, zx81_grade grade, z80_phase phase, loop_state *now,
                         uint8_t *restrict video, loop_watcher watcher, void *context)
{
    if (grade != GRADE_STOCK && puts_out_address(phase) && selects_device(&board->base, phase))
        return false;
    /* NOLINTNEXTLINE(bugprone-branch-clone) */
    if (is_ordinary_m1(board, grade, &now->chip, phase))
        return run_phase(board, grade, phase, now, video, watcher, context);
    return run_phase(board, grade, phase, now, video, watcher, context);
}

/* Each phase falls into the next, so a bus cycle is straight-line code. It stops a little short,
 * or at a cycle that a device decodes, and gives the number of edges that it ran. */
/* NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size) */
PER_EDGE size_t run_loop(zx81 *restrict board, zx81_grade grade, size_t edges,
                         uint8_t *restrict video, loop_watcher watcher, void *context)
{
    loop_state now = {board->ula, board->base.cpu.phase, 0};

    if (grade != GRADE_STOCK && selects_device(&board->base, now.phase))
        return 0;
    while (edges - now.done >= Z80_PHASE_COUNT) {
        switch (now.phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        if (!take_phase(board, grade, Z80_##name, &now, video, watcher, context))                  \
            goto stop;                                                                             \
        if (now.phase != Z80_##name + 1)                                                           \
            break;                                                                                 \
        __attribute__((fallthrough));
            Z80_PHASES(X)
#undef X
        default:
            __builtin_unreachable();
        }
    }
stop:
    board->ula = now.chip;
    board->base.cpu.phase = now.phase;
    board->base.edge += now.done;
    return now.done;
}

#endif
