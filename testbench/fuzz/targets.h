/* Each parser, as a function that any bytes may be thrown at. */
#ifndef TESTBENCH_FUZZ_TARGETS_H
#define TESTBENCH_FUZZ_TARGETS_H

#include <stddef.h>
#include <stdint.h>

typedef struct fuzz_target {
    const char *name; /* also of its folder of seeds */
    void (*run)(const char *name, const uint8_t *bytes, size_t size);
} fuzz_target;

/* It ends with a NULL name. */
extern const fuzz_target fuzz_targets[];

#endif
