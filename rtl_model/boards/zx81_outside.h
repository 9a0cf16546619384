/* What faults and devices do to a ZX81's nets, in the course of one edge. */
#ifndef RTL_MODEL_ZX81_OUTSIDE_H
#define RTL_MODEL_ZX81_OUTSIDE_H

#include "rtl_model/boards/zx81_circuit.h"

/* Each is true if it changes a net, so that the circuit has to be gone through again. */
bool devices_drive(const zx81 *board, const nets *net, outside *open);
bool outside_answers(const zx81 *board, const nets *net, outside *open);

void devices_clock(const zx81 *board, const nets *net);

/* For a sample that was settled without them. If they change no net it finishes their part of the
 * edge, and else it does nothing and gives false. */
bool devices_only_watch(const zx81 *board, zx_sample *sample);

/* Once the nets have settled. `cpu` is what the CPU itself drives. */
void finish_outside(zx81 *board, const outside *open, zx_address_bus cpu, const nets *net,
                    zx_sample *sample);

/* One edge of a board that is open to faults or devices, and of one with parts in sockets. */
void zx81_step_open(zx81 *board, zx_sample *sample);
void zx81_step_socketed(zx81 *board, zx_sample *sample);

board_answer zx81_look(const void *self, zx_cycle cycle, uint16_t address);
void zx81_poke(void *self, uint16_t address, uint8_t value);

#endif
