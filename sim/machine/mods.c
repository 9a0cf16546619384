#include "sim/machine/mods.h"

#include "sim/util/error.h"

#include <string.h>

enum mod {
    NO_WAIT,
    STOCK_PACK,
    WRX_PACK,
    LOW_RAM_ON_CPU_SIDE,
    LOW_RAM_ON_ROM_SIDE,
    NO_ROMCS,
    MOD_COUNT
};

const zx_choice zx_mod_choices[] = {
    [NO_WAIT] = {"nowait",
                 "no /WAIT transistor: an NMI does not bring the CPU into step with the line"},
    [STOCK_PACK] = {"pack=stock", "a 16K RAM pack as sold, which does not answer in refresh"},
    [WRX_PACK] = {"pack=wrx", "the same with the two diodes that make it answer"},
    [LOW_RAM_ON_CPU_SIDE] = {"lowram=cpu", "8K at 2000 on the CPU's address lines, for WRX"},
    [LOW_RAM_ON_ROM_SIDE] = {"lowram=rom", "8K at 2000 on the ROM's, for characters and ARX"},
    [NO_ROMCS] = {"noromcs", "lowram without its wire to /ROMCS, so that the ROM answers too"},
    [MOD_COUNT] = {0},
};

static bool find_mods(const zx_config *config, bool chosen[MOD_COUNT], zx_error *error)
{
    for (size_t i = 0; i < config->mod_count; i++) {
        size_t mod = 0;
        while (mod < MOD_COUNT && strcmp(config->mods[i], zx_mod_choices[mod].name) != 0)
            mod++;
        if (mod == MOD_COUNT)
            return set_error(error, "there is no mod called '%s'; see 'zx81sim list mods'",
                             config->mods[i]);
        chosen[mod] = true;
    }
    return true;
}

static bool check_not_both(const bool *chosen, enum mod one, enum mod other, zx_error *error)
{
    return !chosen[one] || !chosen[other] ||
           set_error(error, "the mods %s and %s contradict each other", zx_mod_choices[one].name,
                     zx_mod_choices[other].name);
}

bool apply_mods(const zx_config *config, zx81_build *build, zx_error *error)
{
    bool chosen[MOD_COUNT] = {0};

    if (!find_mods(config, chosen, error) || !check_not_both(chosen, STOCK_PACK, WRX_PACK, error) ||
        !check_not_both(chosen, LOW_RAM_ON_CPU_SIDE, LOW_RAM_ON_ROM_SIDE, error))
        return false;

    build->no_wait_transistor = chosen[NO_WAIT];
    build->no_romcs_wire = chosen[NO_ROMCS];
    if (chosen[STOCK_PACK] || chosen[WRX_PACK])
        build->pack = chosen[WRX_PACK] ? RAM_PACK_WRX : RAM_PACK_STOCK;
    if (chosen[LOW_RAM_ON_CPU_SIDE] || chosen[LOW_RAM_ON_ROM_SIDE])
        build->low_ram = chosen[LOW_RAM_ON_CPU_SIDE] ? LOW_RAM_CPU_SIDE : LOW_RAM_ROM_SIDE;
    return !chosen[NO_ROMCS] || build->low_ram != LOW_RAM_NONE ||
           set_error(error, "the mod noromcs needs lowram=cpu or lowram=rom");
}
