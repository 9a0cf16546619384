#include "sim/machine/build_plan.h"

#include "sim/machine/faults.h"
#include "sim/machine/mods.h"
#include "sim/util/error.h"

#include <string.h>
#include <strings.h>

const zx_choice zx_machine_choices[] = {
    {"zx81", "Sinclair ZX81"},
    {0},
};

bool plan_build(const zx_config *config, zx81_build *build, zx_error *error)
{
    if (config->machine && strcasecmp(config->machine, "zx81") != 0)
        return set_error(error, "there is no machine called '%s'; see 'zx81sim list machines'",
                         config->machine);
    if (!config->rom || config->rom_bytes != MASK_ROM_BYTES)
        return set_error(error, "a ZX81 ROM has %d bytes, not %zu", MASK_ROM_BYTES,
                         config->rom_bytes);
    if (config->hz != 0 && config->hz != 50 && config->hz != 60)
        return set_error(error, "a ZX81 is linked for 50 or 60 Hz, not %u", config->hz);
    if (config->hcount >= ULA_LINE_CLOCKS)
        return set_error(error, "the line counter (hcount) runs from 0 to %d, not to %u",
                         ULA_LINE_CLOCKS - 1, config->hcount);

    *build = (zx81_build){.link_60_hz = config->hz == 60, .hcount = (uint8_t)config->hcount};
    memcpy(build->rom, config->rom, sizeof build->rom);
    for (size_t i = 0; i < config->fault_count; i++) {
        if (!add_fault(config->faults[i], i, &build->faults, error))
            return false;
    }
    return apply_mods(config, build, error);
}
