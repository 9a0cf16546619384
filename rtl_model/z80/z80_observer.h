/* Works out from the pins alone where a Z80 is, for instruments that watch one of someone else's.
 * A read, a write or an I/O cycle is known only from its first strobe on; until then it shows as a
 * further T-state of the cycle before. Start from zero. */
#ifndef RTL_MODEL_Z80_OBSERVER_H
#define RTL_MODEL_Z80_OBSERVER_H

#include "zx81sim/bus.h"

typedef struct z80_observer {
    uint8_t cycle;   /* zx_cycle */
    uint8_t t_state; /* from 1, or ZX_T_WAIT */

    bool has_started;
    zx_bus before;
    uint8_t prefix; /* of the next opcode, or 0 */
    bool iff1;
    bool iff2;
    bool after_ei;
    bool nmi_was_low;
    bool answers_nmi; /* until the next M1 */
    bool nmi_latch;
    bool nmi_sampled;
    bool int_sampled;
    bool waits;
} z80_observer;

/* Takes the settled bus after each edge. */
void z80_observe(z80_observer *seen, const zx_bus *now);

#endif
