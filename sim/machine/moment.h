#ifndef SIM_MOMENT_H
#define SIM_MOMENT_H

#include "zx81sim/probe.h"

/* One edge, as instruments on the bench see it. */
typedef struct moment {
    const zx_sample *sample;
    const uint32_t *inner; /* the variables of the parts in its sockets, if they are shown */
    /* Counted from the bench's origin. */
    uint64_t edge;
    uint32_t frame;
    uint16_t line;
    uint16_t x; /* pixels into the line */
    bool ends_frame;
    bool differs; /* from the board that it is traced beside */
} moment;

#endif
