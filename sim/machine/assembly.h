/* Builds the board that a config describes, of whichever family. */
#ifndef SIM_ASSEMBLY_H
#define SIM_ASSEMBLY_H

#include "rtl_model/boards/ace.h"
#include "rtl_model/boards/spectrum.h"
#include "sim/machine/models.h"
#include "sim/machine/traits.h"

typedef struct assembly {
    const machine_model *model;
    const board_type *type;
    machine_traits traits;
    uint32_t edge_rate;
    unsigned outputs; /* a bit for each zx_output_kind of the board's own */
    /* Each starts with its chassis. */
    union {
        chassis base;
        zx81 zx81;
        spectrum spectrum;
        ace ace;
    } board;
} assembly;

/* It has no devices yet. */
bool assemble(const zx_config *config, assembly *built, zx_error *error);

/* A NET_BIT for each that can be faulty. */
uint64_t nets_of_model(const machine_model *model);

#endif
