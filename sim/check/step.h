/* Turns the stream of edges into steps: instructions, halted cycles and interrupt responses. */
#ifndef SIM_STEP_H
#define SIM_STEP_H

#include "sim/machine/moment.h"
#include "sim/trace/instruction.h"

enum {
    /* For what need not be exact. A machine's traits have its own. */
    LINE_CLOCKS = 207,
    LINE_EDGES = 2 * LINE_CLOCKS,
    CHARACTER_CLOCKS = 4,
    CHARACTER_PIXELS = 8,
    /* With A15 high, the ULA takes what is fetched for characters. */
    ECHO = 0x8000,
};

/* A moment, and where the TV's beam was. */
typedef struct spot {
    uint64_t edge;
    uint32_t frame;
    uint16_t line;
    uint16_t x;
} spot;

static inline spot spot_of(const moment *now)
{
    return (spot){now->edge, now->frame, now->line, now->x};
}

typedef struct step {
    spot at;
    instruction op;
    uint32_t clocks;
    uint32_t waits; /* those that /WAIT, or a held clock, added */
    bool is_character;
    bool nmi_on;     /* the generator, as the step began */
    bool in_handler; /* an NMI has come, and has not returned */
} step;

static inline bool step_runs_program(const step *done)
{
    return done->nmi_on && !done->in_handler;
}

static inline bool step_is_halt(const step *done)
{
    return done->op.kind == ZX_CYCLE_HALT ||
           (done->op.kind == ZX_CYCLE_FETCH && done->op.bytes[0] == 0x76);
}

/* An instruction that the CPU really executed with A15 high. */
static inline bool step_runs_in_echo(const step *done)
{
    return done->op.kind == ZX_CYCLE_FETCH && done->op.address & ECHO && !done->is_character;
}

static inline bool step_is_call(const step *done)
{
    return done->op.bytes[0] == 0xCD;
}

static inline bool step_loads_i(const step *done)
{
    return done->op.bytes[0] == 0xED && done->op.bytes[1] == 0x47;
}

static inline bool step_loads_r(const step *done)
{
    return done->op.bytes[0] == 0xED && done->op.bytes[1] == 0x4F;
}

enum {
    MAX_OPEN_HANDLERS = 8
};

/* Start with only has_generator. */
typedef struct step_follower {
    bool has_generator;
    step current;
    bool has_current;
    bool is_reading;
    bool nmi_on;
    bool has_seen_generator_switch;
    /* Where each NMI that has not returned left the low byte of its return address. */
    uint16_t return_slots[MAX_OPEN_HANDLERS];
    unsigned open_handlers;
} step_follower;

/* Ends the current step, which the caller has taken if it wants it, and starts the next. */
void step_begin(step_follower *follower, const moment *now);

/* For the first half of each T3, where a bus cycle's address and data both stand. */
void step_note_transfer(step_follower *follower, const zx_sample *sample);

/* Takes every edge, after step_begin for one at which instruction_starts. */
static inline void step_follow(step_follower *follower, const zx_sample *sample)
{
    step *current = &follower->current;

    if (sample->is_held) {
        current->clocks += sample->edge % 2;
        current->waits += sample->edge % 2;
    } else if (sample->bus.control.clk) {
        current->clocks++;
        current->waits += sample->t_state == ZX_T_WAIT;
        if (sample->t_state == 3)
            step_note_transfer(follower, sample);
    } else if (!sample->bus.control.m1_n) {
        current->op.opcode_on_bus = sample->bus.data.d;
        current->is_character |= sample->bus.data.drivers == ZX_DRIVER_ULA;
    }
}

#endif
