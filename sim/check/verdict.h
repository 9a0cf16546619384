/* Decides which of the sightings in each field are faults, and keeps one finding for each cause.
 * Its memory does not grow. Start from zero. */
#ifndef SIM_VERDICT_H
#define SIM_VERDICT_H

#include "sim/check/finding.h"

typedef struct tally {
    uint64_t first_field;
    uint64_t last_field;
    unsigned steady_fields; /* how many of its sightings were in one */
    bool follows_switch;
    bool has_varied;
} tally;

typedef struct verdict {
    finding_list candidates;
    tally tallies[MAX_FINDINGS];
    uint64_t fields;
    uint64_t last_steady_field;
    unsigned steady_run;
} verdict;

/* Takes each field in turn. In one that is not steady, the display was starting, stopping or
 * changing its mode, and only what derails the CPU is remembered. */
void verdict_add(verdict *judge, const finding_list *sightings, bool is_steady);

/* The picture has been lost since that field, so whatever derailed the CPU then is the cause. */
void verdict_blame_crash(verdict *judge, uint64_t field);

void verdict_conclude(const verdict *judge, finding_list *result);

#endif
