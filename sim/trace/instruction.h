/* Disassembles what the CPU took from the bus, which on a ZX81 is not always what memory holds. */
#ifndef SIM_INSTRUCTION_H
#define SIM_INSTRUCTION_H

#include "sim/trace/disassembler.h"
#include "zx81sim/probe.h"

typedef struct instruction {
    zx_cycle kind; /* of its first machine cycle */
    uint16_t address;
    uint8_t bytes[INSTRUCTION_MAX_BYTES];
    uint8_t length; /* of what was read, which may be more than the instruction */
    uint8_t opcode_on_bus;
} instruction;

/* True for the first edge of an instruction, a halted cycle or an interrupt response. */
bool instruction_starts(const zx_sample *sample);

instruction instruction_begin(const zx_sample *first);

/* Takes each later sample in turn. False when there is nothing more to learn. */
bool instruction_follow(instruction *current, const zx_sample *sample);

void instruction_describe(const instruction *current, char text[INSTRUCTION_TEXT_BYTES]);

#endif
