/* A .p or .81 file: the ZX81's memory from 4009 up to E_LINE. */
#ifndef SIM_PROGRAM_H
#define SIM_PROGRAM_H

#include "sim/util/error.h"

typedef struct program {
    const char *path;
    uint8_t *image;
    size_t size; /* without any spare bytes at the end of the file */
} program;

bool program_read(const char *path, program *result, zx_error *error);
void program_free(program *loaded);

#endif
