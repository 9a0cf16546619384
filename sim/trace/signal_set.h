/* The signals that can be traced: the bench's helpers, then the machine's own. */
#ifndef SIM_SIGNAL_SET_H
#define SIM_SIGNAL_SET_H

#include "sim/machine/moment.h"
#include "sim/util/error.h"

typedef enum signal_source {
    SIGNAL_SAMPLED, /* zx_signal_read finds it */
    SIGNAL_FRAME,
    SIGNAL_LINE,
    /* These two come from following a whole instruction. */
    SIGNAL_PC,
    SIGNAL_INSTRUCTION,
} signal_source;

typedef struct trace_signal {
    zx_signal signal;
    signal_source source;
} trace_signal;

typedef struct signal_set {
    const char *scope;
    trace_signal *members;
    size_t count;
} signal_set;

signal_set signal_set_all(const zx_machine *machine);

/* Keeps those that `list` asks for: names, groups and wildcards, separated by commas. */
bool signal_set_select(signal_set *set, const char *list, zx_error *error);

/* By its full name, or by the part after the dot. NULL if there is none. */
const trace_signal *signal_set_find(const signal_set *set, const char *name);

bool signal_is_text(const trace_signal *member);
void signal_set_free(signal_set *set);

#endif
