/* Where a ZX81's board can be faulty. */
#ifndef RTL_MODEL_ZX81_FAULTS_H
#define RTL_MODEL_ZX81_FAULTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum zx81_net {
    NET_CPU_A, /* A6 is also /INT */
    NET_CPU_D,
    NET_M1,
    NET_MREQ,
    NET_IORQ,
    NET_RD,
    NET_WR,
    NET_RFSH,
    NET_HALT,
    NET_BUSAK,
    NET_WAIT,
    NET_NMI,
    NET_BUSRQ,
    NET_RESET,
    NET_ROM_A, /* A8'-A0' */
    NET_MEMORY_D,
    NET_ULA_ROMCS,
    NET_ULA_RAMCS,
    NET_ROMCS,
    NET_RAMCS,
    NET_KEYBOARD,
    NET_TAPE_IN,
    NET_NTSC,

    /* These can be stuck, but not shorted. */
    NET_CLOCK,
    NET_VIDEO,
    /* One chip's output, which matters only while it drives. */
    OUTPUT_CPU_D,
    OUTPUT_ULA_A,
    OUTPUT_ULA_D,
    OUTPUT_ROM_D,
    OUTPUT_RAM_D,
    NET_COUNT
} zx81_net;

/* The bits of each net that are held. Low wins. */
typedef struct net_forces {
    uint16_t low[NET_COUNT];
    uint16_t high[NET_COUNT];
} net_forces;

typedef struct wire {
    zx81_net net;
    uint16_t mask; /* one bit */
} wire;

/* Where shorted nets disagree, both go low. */
typedef struct short_circuit {
    wire ends[2];
    uint8_t fault; /* its place in the user's list */
} short_circuit;

typedef struct dead_cell {
    uint16_t address; /* its home */
    uint8_t mask;
    bool level;
} dead_cell;

enum {
    MAX_FAULTS = 32
};

typedef struct zx81_faults {
    bool any;
    net_forces stuck;
    size_t short_count;
    short_circuit shorts[MAX_FAULTS];
    size_t dead_cell_count;
    dead_cell dead_cells[MAX_FAULTS];
} zx81_faults;

#endif
