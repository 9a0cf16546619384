#ifndef SIM_TRIAL_JSON_H
#define SIM_TRIAL_JSON_H

#include "sim/diff/trial.h"

/* Sets first_difference, harmless and compared. */
void describe_trial(json_t *object, const trial *work, const bench *desk,
                    const symbol_table *symbols);

#endif
