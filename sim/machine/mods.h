/* The names of the changes that can be made to a ZX81's board. */
#ifndef SIM_MODS_H
#define SIM_MODS_H

#include "sim/machine/models.h"

/* Applies the config's RAM size and mods to a build that has its ROM. False for a mod that does
 * not exist, or that does not go with the others. */
bool apply_mods(const zx_config *config, const machine_model *model, zx81_build *build,
                zx_error *error);

/* For a board of another family, which takes only a reset button, patches and add-ons. */
bool apply_plain_mods(const zx_config *config, const machine_model *model, uint8_t *rom,
                      bool *has_reset_button, zx_error *error);

/* The same for one mod alone, without asking whether it suits the ROM or needs another. */
bool check_mod(const char *text, zx_error *error);

#endif
