/* libFuzzer's way in. $ZX81SIM_FUZZ_TARGET names the parser. */
#include "testbench/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *name = getenv("ZX81SIM_FUZZ_TARGET");

    for (const fuzz_target *target = fuzz_targets; name && target->name; target++) {
        if (strcmp(target->name, name) == 0) {
            target->run(name, bytes, size);
            return 0;
        }
    }
    fputs("error: $ZX81SIM_FUZZ_TARGET has to name one of fuzz_targets\n", stderr);
    exit(2);
}
