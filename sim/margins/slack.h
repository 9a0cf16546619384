/* The slack of the cycles that a run made, as JSON. docs/margins.md lists the keys. */
#ifndef SIM_SLACK_H
#define SIM_SLACK_H

#include "sim/margins/census.h"
#include "sim/util/json.h"

/* Adds its keys to `object`. A delay that `is_given` leaves out takes its usual value. */
void describe_margins(json_t *object, const census *tally, uint32_t edge_rate,
                      const unsigned given[DELAY_COUNT], const bool is_given[DELAY_COUNT]);

#endif
