/* The truth table of an expanded ZX81's address decoders: which cell a cycle reaches. It is filled
 * in by trying the circuit, and spares the loop from working through every select at every edge. */
#ifndef RTL_MODEL_ZX81_ROUTES_H
#define RTL_MODEL_ZX81_ROUTES_H

#include <stdint.h>

enum {
    /* No decoder looks below A13. */
    ROUTE_BLOCK_BYTES = 0x2000,
    ROUTE_BLOCKS = 8,
};

typedef enum route_cycle {
    ROUTE_READ,
    ROUTE_FETCH,
    ROUTE_REFRESH,
    ROUTE_CYCLES
} route_cycle;

typedef struct memory_route {
    uint32_t first_cell; /* as an offset in the board */
    /* The address lines that the part has from each side of the resistors, and CHR$128's. */
    uint16_t cpu_lines;
    uint16_t rom_lines;
    uint16_t chr128_line;
    uint8_t drivers;
} memory_route;

typedef struct memory_routes {
    memory_route of[ROUTE_CYCLES][ROUTE_BLOCKS];
    uint8_t pull_ups; /* the cell for a cycle that nothing answers */
} memory_routes;

#endif
