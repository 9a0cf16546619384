/* The argument of --from and --until: terms, separated by commas, that must all hold at once. */
#ifndef SIM_CONDITION_H
#define SIM_CONDITION_H

#include "sim/symbols/symbols.h"
#include "sim/trace/signal_set.h"

enum {
    CONDITION_MAX_TERMS = 8
};

/* Limits for any count of frames or clocks: over a year of machine time. */
#define MAX_FRAMES UINT64_C(2000000000)
#define MAX_CLOCKS UINT64_C(100000000000000)

typedef enum term_kind {
    TERM_FRAME,
    TERM_CLOCK,
    TERM_LINE,
    TERM_PC,
    TERM_ADDRESS,
    TERM_READ,
    TERM_WRITE,
    TERM_PORT,
    TERM_IN,
    TERM_OUT,
    TERM_VALUE,
    TERM_RISE,
    TERM_FALL,
    TERM_CHANGE,
} term_kind;

typedef struct term {
    term_kind kind;
    uint64_t value;
    zx_signal signal;
    bool is_inner;
    uint32_t previous;
} term;

typedef struct condition {
    term terms[CONDITION_MAX_TERMS];
    size_t count;
    bool has_history;
    bool held;
} condition;

bool condition_parse(const char *text, const signal_set *signals, const symbol_table *symbols,
                     condition *result, zx_error *error);

/* Call it for each edge. True at an edge where the condition holds and just before did not. */
bool condition_fires(condition *event, const moment *now);

/* True if it names a later clock or frame, and so cannot hold yet. */
bool condition_is_after(const condition *event, uint64_t edge, uint64_t frame);

/* True if it names only a frame or a clock, and has come true, so that it cannot fire again. */
bool condition_is_spent(const condition *event);

/* A symbol, or a number as parse_address takes it. */
bool resolve_address(const char *text, const symbol_table *symbols, uint16_t *address,
                     zx_error *error);

#endif
