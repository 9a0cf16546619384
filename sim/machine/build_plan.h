#ifndef SIM_BUILD_PLAN_H
#define SIM_BUILD_PLAN_H

#include "rtl_model/boards/zx81.h"

/* All of a config but its devices, for an instrument that has to hold a board of its own. */
bool plan_build(const zx_config *config, zx81_build *build, zx_error *error);

#endif
