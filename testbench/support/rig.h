/* A ZX81, or another machine, with a few bytes of machine code for its ROM, and every edge
 * recorded. */
#ifndef TESTBENCH_RIG_H
#define TESTBENCH_RIG_H

#include "testbench/support/testing.h"
#include "zx81sim/machine.h"

enum {
    RIG_MAX_EDGES = 4096,
    RIG_ROM_BYTES = 8192,
    LINE_CLOCKS = 207,
    LINE_EDGES = 2 * LINE_CLOCKS,
};

typedef struct rig {
    zx_config config;
    uint8_t rom[0x8000]; /* of which the config says how much is used */
    unsigned origin;     /* where the next code goes */
    const char *mods[4];
    zx_machine *machine;
    zx_sample samples[RIG_MAX_EDGES];
    size_t count;
} rig;

/* The one rig, with its ROM all NOPs. Whatever it ran before is gone. */
rig *rig_new(void);

void rig_emit(rig *test, const uint8_t *code, size_t size);
#define EMIT(test, ...)                                                                            \
    rig_emit(test, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* Instructions, for EMIT. */
#define WORD(value) (uint8_t)((value)&0xFF), (uint8_t)((value) >> 8)
#define LD_A(value) 0x3E, (uint8_t)(value)
#define STORE_A(address) 0x32, WORD(address)
#define LOAD_A(address) 0x3A, WORD(address)
#define JP(address) 0xC3, WORD(address)
#define LD_I_A 0xED, 0x47
#define LD_R_A 0xED, 0x4F
#define IN_A(port) 0xDB, (port)
#define OUT_A(port) 0xD3, (port)
#define IN_FROM(port) LD_A((port) >> 8), IN_A((port)&0xFF)
#define OUT_TO(port, value) 0x01, WORD(port), LD_A(value), 0xED, 0x79
#define POKE(address, value) LD_A(value), STORE_A(address)
#define HALT 0x76
#define LD_SP(address) 0x31, WORD(address)
#define CALL(address) 0xCD, WORD(address)
#define RET 0xC9
#define LOOP_FOR_EVER 0x18, 0xFE

/* A new rig of that machine. */
rig *rig_of(const char *machine);

/* Writes the whole of its ROM. */
void rig_write_rom(const rig *test, const char *path);

/* A new rig with that mod. */
rig *rig_with_mod(const char *mod);

/* Code that takes so many T-states, 10 or more. It changes BC. */
void rig_emit_delay(rig *test, unsigned t_states);

/* Builds the machine, if that has not been done. */
zx_machine *rig_machine(rig *test);
void rig_run(rig *test, size_t clocks);

/* Runs at full speed and records nothing. */
void rig_skip(rig *test, size_t clocks);

uint32_t rig_value(const rig *test, size_t edge, const char *signal);

/* The first edge from `start` on at which the signal takes that value. RIG_MAX_EDGES if none. */
size_t rig_find(const rig *test, size_t start, const char *signal, uint32_t value);

#endif
