/* Writes one trace of a capture and the model. */
#ifndef SIM_SIDE_BY_SIDE_H
#define SIM_SIDE_BY_SIDE_H

#include "sim/compare/comparison.h"
#include "sim/trace/recorder.h"

/* Under the scopes "capture" and "model". */
signal_set side_by_side_signals(const comparison *work);

void trace_side_by_side(const comparison *work, recorder *trace, int64_t from_tick,
                        uint64_t history_clocks, uint64_t clocks);

#endif
