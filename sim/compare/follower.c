#include "sim/compare/follower.h"

#include "sim/compare/cursor.h"
#include "sim/util/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* The model is moved on by so much at a time, once that and a little more is accounted for. */
    STRETCH_EDGES = 2048,
    LOOKAHEAD_EDGES = 128,
    /* An account of a mismatch has to hold for so long. */
    PROOF_EDGES = 1024,
    RACE_EDGES = 48,
    /* A longer run of mismatches is not a glitch. */
    BURST_EDGES = 128,
    MAX_SLIP_TICKS = 64,
    SLIP_SETTLING_EDGES = 16,
};

typedef struct follower {
    following *run;
    outcome *result;
    cursor settled; /* at the start of the stretch, with the account so far */
    cursor ahead;   /* at the mismatch */
    cursor trial;
    cursor next;
    /* The same board from other contents at power-on. Where the two differ, so may a real one. */
    zx81 twin;
} follower;

static void start_twin(zx81 *twin, const zx81 *board)
{
    *twin = *board;
    for (z80_pair pair = 0; pair < Z80_LATCHES; pair++) {
        if (pair != Z80_AF && pair != Z80_PC && pair != Z80_IR)
            twin->base.cpu.pair[pair] = (uint16_t)~twin->base.cpu.pair[pair];
    }
    memset(twin->ram.cell, 0xFF, sizeof twin->ram.cell);
    memset(twin->pack.cell, 0xFF, sizeof twin->pack.cell);
    memset(twin->low_ram.cell, 0xFF, sizeof twin->low_ram.cell);
}

static void run_board_to(zx81 *board, int64_t edge)
{
    uint8_t video[4096];

    while ((int64_t)board->base.edge < edge) {
        const size_t left = (size_t)edge - board->base.edge;
        zx81_run(board, left < sizeof video ? left : sizeof video, video);
    }
}

/* Makes the cursor's nudges that come before that edge. */
static void nudge_twin(zx81 *twin, const cursor *at, int64_t end)
{
    for (int64_t edge = (int64_t)at->board.base.edge; at->nudge_count && edge < end; edge++) {
        for (const nudge *change = at->nudges; change < at->nudges + at->nudge_count; change++) {
            if (change->edge == edge) {
                run_board_to(twin, edge);
                apply_nudge(twin, change);
            }
        }
    }
}

/* The edge that `trial`, a changed copy of `settled`, gets to. */
static int64_t try_out(follower *work, int64_t end)
{
    const mismatch found = cursor_run(&work->trial, work->run->ticks, end, NULL);
    return found.pins ? found.edge : end;
}

static cursor *fresh_trial(follower *work)
{
    work->trial = work->settled;
    return &work->trial;
}

static bool explain_by_skew(follower *work, mismatch found)
{
    const pin_word pins = found.pins & -found.pins;

    for (int skew = -MAX_SKEW; skew <= MAX_SKEW && !(found.pins & ~work->settled.place.unproven);
         skew++) {
        alignment place = work->settled.place;
        set_skew(&place, pins, skew);
        place.unproven &= ~pins;

        /* Any other pin that has yet to prove its skew can do so next. */
        fresh_trial(work)->place = place;
        set_skew(&work->trial.place, place.unproven, MAX_SKEW + 1);
        if (try_out(work, found.edge + LOOKAHEAD_EDGES) == found.edge + LOOKAHEAD_EDGES) {
            work->settled.place = place;
            return true;
        }
    }
    return false;
}

static int64_t try_hcount(follower *work, int amount, int64_t end)
{
    cursor *trial = fresh_trial(work);

    set_skew(&trial->place, trial->place.unproven, MAX_SKEW + 1);
    return cursor_nudge(trial, (nudge){(int64_t)trial->board.base.edge, NUDGE_HCOUNT, amount})
               ? try_out(work, end)
               : 0;
}

/* Nothing resets the line counter at power-on, and nothing shows it until NMIs are turned on. */
static bool explain_by_line_counter(follower *work, mismatch found)
{
    const int64_t end = found.edge + PROOF_EDGES;
    int best = 0;

    if (work->settled.has_acknowledged || !(work->ahead.board.ula.nmi_on || work->ahead.nmi_fell))
        return false;
    int64_t furthest = try_hcount(work, 0, end);
    for (int amount = 1; amount < ULA_LINE_CLOCKS && furthest < end; amount++) {
        const int64_t reached = try_hcount(work, amount, end);
        best = reached > furthest ? amount : best;
        furthest = reached > furthest ? reached : furthest;
    }
    if (!best || furthest < found.edge + LOOKAHEAD_EDGES)
        return false;
    work->run->hcount = (work->run->hcount + (unsigned)best) % ULA_LINE_CLOCKS;
    return cursor_nudge(&work->settled,
                        (nudge){(int64_t)work->settled.board.base.edge, NUDGE_HCOUNT, best});
}

static void note(follower *work, mismatch found, divergence_cause cause, int slip)
{
    divergence seen = cursor_describe(&work->ahead, work->run->ticks, found, cause);

    seen.slip = slip;
    outcome_add(work->result, &seen);
}

static bool explain_by_race(follower *work, mismatch found)
{
    const nudge early = {work->ahead.nmi_fell - 1, NUDGE_EARLY_NMI, 0};
    const int64_t end = found.edge + LOOKAHEAD_EDGES;

    if (found.edge - early.edge > RACE_EDGES ||
        early.edge < (int64_t)work->settled.board.base.edge ||
        !cursor_nudge(fresh_trial(work), early) || try_out(work, end) < end)
        return false;
    note(work, found, CAUSE_NMI_RACE, 0);
    return cursor_nudge(&work->settled, early);
}

static bool explain_by_leftover(follower *work, mismatch found)
{
    const pin_word bus = found.pins & ADDRESS_PINS ? ADDRESS_PINS : DATA_PINS;
    const int64_t edge = found.edge + skew_of(&work->settled.place, bus);
    zx81 *twin = &work->trial.board;
    zx_sample sample = {0};

    if (found.pins & CONTROL_PINS)
        return false;
    run_board_to(&work->twin, (int64_t)work->settled.board.base.edge - 2 * CURSOR_LEAD);
    *twin = work->twin;
    nudge_twin(twin, &work->settled, edge);
    run_board_to(twin, edge);
    zx81_step(twin, &sample);

    const pin_word differing = pins_of_sample(&sample) ^ work->ahead.words[edge % CURSOR_RING];
    const pin_word same = CONTROL_PINS & ~PIN(PIN_INT) & ~PIN(PIN_ROMCS) & ~PIN(PIN_RAMCS);
    if (!(differing & bus) || differing & same)
        return false;
    note(work, found, CAUSE_LEFTOVER, 0);
    work->settled.excused_until = found.edge + 1;
    return true;
}

static bool ends_by_itself(follower *work, mismatch found)
{
    cursor *trial = &work->trial;
    int64_t last = found.edge;

    *trial = work->ahead;
    for (int64_t next = 0;
         (next = try_out(work, last + LOOKAHEAD_EDGES)) < last + LOOKAHEAD_EDGES;) {
        last = next;
        if (last - found.edge > BURST_EDGES)
            return false;
    }
    note(work, found, CAUSE_TRANSIENT, 0);
    work->settled.excused_until = last + 1;
    return true;
}

static bool ends_with_slip(follower *work, mismatch found)
{
    const int64_t resumed = found.edge + SLIP_SETTLING_EDGES;

    for (int step = 2; step < 2 * MAX_SLIP_TICKS + 2; step++) {
        const nudge slip = {(int64_t)work->ahead.board.base.edge, NUDGE_SLIP,
                            step % 2 ? -step / 2 : step / 2};
        const int64_t first =
            resumed + (slip.amount < 0 ? -slip.amount * work->run->ticks->stride : 0);

        work->trial = work->ahead;
        work->trial.excused_until = first;
        if (!cursor_nudge(&work->trial, slip) ||
            try_out(work, first + PROOF_EDGES) < first + PROOF_EDGES ||
            cursor_edge(&work->trial) < first + LOOKAHEAD_EDGES)
            continue;
        note(work, found, CAUSE_SLIP, slip.amount);
        work->settled.excused_until = first;
        return cursor_nudge(&work->settled, slip);
    }
    return false;
}

/* False if the model cannot follow any further. */
static bool account_for(follower *work, mismatch found)
{
    if (explain_by_line_counter(work, found) || explain_by_skew(work, found) ||
        explain_by_race(work, found) || explain_by_leftover(work, found))
        return true;
    if (!work->run->stops_at_difference &&
        (ends_by_itself(work, found) || ends_with_slip(work, found)))
        return outcome_differences(work->result) < MAX_DIFFERENCES;
    note(work, found, CAUSE_LASTING, 0);
    return false;
}

static void show(follower *work, int64_t end)
{
    const model_watcher *watcher = work->run->watcher;

    if (watcher && tick_of_edge(&work->settled, work->run->ticks, end) >= watcher->first_tick)
        cursor_run(fresh_trial(work), work->run->ticks, end, watcher);
}

static mismatch try_stretch(follower *work, int64_t end)
{
    work->next = work->settled;
    const mismatch found = cursor_run(&work->next, work->run->ticks, end, NULL);
    work->ahead = work->next;
    return found.pins ? found
                      : cursor_run(&work->ahead, work->run->ticks, end + LOOKAHEAD_EDGES, NULL);
}

void follow_from_reset(following *run, outcome *result)
{
    follower *work = allocate(1, sizeof *work);
    cursor *settled = &work->settled;
    const int64_t first_tick = run->place.origin;

    work->run = run;
    work->result = result;
    cursor_start(settled, run->build, &run->place);
    settled->board.ula.hcount = (uint8_t)run->hcount;
    start_twin(&work->twin, &settled->board);

    for (run->reached = first_tick; run->reached < run->end_tick && !run->is_interrupted();) {
        const int64_t end = cursor_edge(settled) + STRETCH_EDGES;
        const mismatch found = try_stretch(work, end);

        if (!found.pins) {
            show(work, end);
            nudge_twin(&work->twin, settled, (int64_t)work->next.board.base.edge);
            *settled = work->next;
            run->reached = tick_of_edge(settled, run->ticks, cursor_edge(settled));
        } else if (!account_for(work, found)) {
            /* A trace goes on to show what the model would have done. */
            show(work, run->watcher
                           ? (run->watcher->end_tick - settled->place.origin) * run->ticks->stride
                           : 0);
            run->reached = tick_of_edge(&work->ahead, run->ticks, found.edge) + 1;
            break;
        }
    }
    result->compared += run->reached - first_tick;
    run->place = settled->place;
    run->place.origin = first_tick;
    run->has_seen_line_counter = settled->nmi_fell;
    run->keys_seen = settled->keys_seen;
    free(work);
}
