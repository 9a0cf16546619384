/* The machines, as they were sold. */
#ifndef SIM_MODELS_H
#define SIM_MODELS_H

#include "rtl_model/boards/zx81.h"

/* As bits. */
typedef enum board_family {
    FAMILY_ZX81 = 1 << 0,
    FAMILY_SPECTRUM = 1 << 1,
    FAMILY_ACE = 1 << 2,
    ANY_FAMILY = (1 << 3) - 1,
} board_family;

enum {
    MAX_ROM_BYTES = 0x8000
};

typedef struct machine_model {
    zx_choice choice;
    const char *title;   /* for messages, after "a" */
    const char *rom_use; /* which known ROMs are its own */
    size_t rom_sizes[2]; /* what its socket takes, the usual first */
    board_family family;
    video_logic logic; /* in the ZX81's family */
    unsigned ram_kilobytes;
    unsigned hz;
    bool has_reset_key;
    const uint64_t *stick_keys; /* NULL unless a joystick is wired into its keyboard */
} machine_model;

/* With a NULL name it is the ZX81. NULL if there is none. */
const machine_model *find_model(const char *name, zx_error *error);

/* The ROM's size and the frame rate. */
bool check_against_model(const zx_config *config, const machine_model *model, zx_error *error);

static inline bool model_takes_rom(const machine_model *model, size_t bytes)
{
    return bytes && (bytes == model->rom_sizes[0] || bytes == model->rom_sizes[1]);
}

#endif
