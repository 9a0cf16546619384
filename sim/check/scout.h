/* Looks ahead for the moment at which a program leaves plain text behind. */
#ifndef SIM_SCOUT_H
#define SIM_SCOUT_H

#include "sim/bench/bench.h"
#include "sim/keyboard/key_script.h"

/* Runs a bench that is at its origin, pressing those keys, and from frame `first` to frame `last`
 * looks at the display about once a second. Gives a frame with another technique, or 0. */
uint32_t scout_for_graphics(bench *desk, const key_script *keys, uint32_t first, uint32_t last);

#endif
