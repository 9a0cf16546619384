/* What is inside a machine's chips. It is not part of the public API. */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include "rtl_model/boards/zx81.h"

typedef struct machine_state {
    uint16_t pairs[Z80_PAIR_COUNT];
    bool iff1;
    bool iff2;
    uint8_t interrupt_mode;
    board_state board;
} machine_state;

/* Comes before the first edge, which then starts the fetch from PC. False with a CPU or a ULA in
 * its socket. */
bool machine_set_state(zx_machine *machine, const machine_state *state);

/* By z80_pair. In the first T1 of an instruction they are as the last one left them. NULL with a
 * CPU in its socket. */
const uint16_t *machine_registers(const zx_machine *machine);

/* One edge. The sample has to be zeroed, or an earlier one of this machine. */
void machine_step(zx_machine *machine, zx_sample *sample);

/* Its board, for an instrument that has a loop of its own. NULL unless it is a stock or an
 * expanded ZX81, with no fault and nothing else that needs every edge. */
zx81 *machine_quick_zx81(zx_machine *machine);

uint64_t machine_keys(const zx_machine *machine);

#endif
