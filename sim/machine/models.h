/* The machines, as they were sold. */
#ifndef SIM_MODELS_H
#define SIM_MODELS_H

#include "rtl_model/boards/zx81.h"

typedef struct machine_model {
    zx_choice choice;
    const char *title;   /* for messages, after "a" */
    const char *rom_use; /* which known ROMs are its own */
    size_t rom_sizes[2]; /* what its socket takes, the usual first */
    video_logic logic;
    unsigned ram_kilobytes;
    unsigned hz;
    bool has_reset_key;
} machine_model;

/* With a NULL name it is the ZX81. NULL if there is none. */
const machine_model *find_model(const char *name, zx_error *error);

static inline bool model_takes_rom(const machine_model *model, size_t bytes)
{
    return bytes && (bytes == model->rom_sizes[0] || bytes == model->rom_sizes[1]);
}

#endif
