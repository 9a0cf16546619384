/* One fault: where it is, what the viewer would see, and what to change. */
#ifndef SIM_FINDING_H
#define SIM_FINDING_H

#include "sim/check/rule.h"
#include "sim/check/step.h"
#include "sim/util/error.h"

typedef struct finding {
    rule_id rule;
    severity severity;
    spot at;
    uint16_t pc;
    /* Sightings of one rule with the same cause are one finding. */
    uint16_t cause;
    bool has_error_clocks;
    int error_clocks;      /* positive for too long or too late */
    unsigned trace_clocks; /* how much to trace, from the start of its line */
    /* No change of mode does this, so once is enough. */
    bool is_certain;
    /* A program may do this on purpose, and then the error varies from frame to frame. */
    bool must_hold_still;
    unsigned frames_seen;

    zx_error message;
    zx_error effect;
    zx_error advice;
} finding;

#define SAY(sentence, ...) set_error(&(sentence), __VA_ARGS__)

static inline void set_error_clocks(finding *fault, int clocks)
{
    fault->has_error_clocks = true;
    fault->error_clocks = clocks;
}

enum {
    MAX_FINDINGS = 64
};

typedef struct finding_list {
    size_t count;
    finding items[MAX_FINDINGS];
} finding_list;

/* A finding at that step, with its sentences still to be said. */
finding finding_at(rule_id id, severity level, const step *where);

/* In a full list, the new finding takes the place of the last. */
finding *findings_append(finding_list *list, const finding *fault);
finding *findings_add(finding_list *list, rule_id id, severity level, const step *where);

/* Drops the findings that another one explains. */
void findings_keep_causes(finding_list *list);

/* Drops those of these rules, and says how many they were. */
size_t findings_drop(finding_list *list, rule_set unwanted);

/* The worst first. */
void findings_sort(finding_list *list);

size_t findings_count(const finding_list *list, severity level);

#endif
