/* Puts a program in memory as a finished LOAD leaves it, without waiting for the tape.
 *
 * It types LOAD "" and plays the ROM a tape that ends after the first 13 bytes. When the ROM has
 * found that end, the whole program is written into RAM. So the stack, the registers and the
 * way back into BASIC are the ROM's own, and no address in the ROM has to be known. */
#ifndef SIM_LOADER_H
#define SIM_LOADER_H

#include "sim/bench/bench.h"
#include "sim/media/program.h"

typedef struct autostart {
    bool starts;
    unsigned line;
} autostart;

/* Boots the machine, loads, and moves the bench's origin to that moment. */
bool load_program(bench *desk, const program *image, autostart *start, zx_error *error);

/* Only its last step, for a bench that has been given the same keys and tape as another. */
void place_program(bench *desk, const program *image);

#endif
