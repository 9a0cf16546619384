#include "sim/machine/models.h"

#include "sim/util/error.h"
#include "sim/util/nearest.h"

/* clang-format off */
static const machine_model models[] = {
    {{"zx81",       "Sinclair ZX81",                                     ZX_MEASURED},    "ZX81",        "zx81",       {0x2000},         LOGIC_ULA,           16, 50, false},
    {{"zx80",       "Sinclair ZX80, with its 4K ROM or the 8K",          ZX_TESTED},      "ZX80",        "zx80",       {0x1000, 0x2000}, LOGIC_ZX80,          16, 50, false},
    {{"ts1000",     "Timex Sinclair 1000: a ZX81 with 2K, at 60 Hz",     ZX_TESTED},      "TS1000",      "zx81",       {0x2000},         LOGIC_ULA,           2,  60, false},
    {{"ts1500",     "Timex Sinclair 1500: 16K, 60 Hz, a ROM of its own", ZX_TESTED},      "TS1500",      "ts1500",     {0x2000},         LOGIC_ULA,           16, 60, false},
    {{"tk82",       "Microdigital TK82: a ZX80 with 2K",                 ZX_UNCONFIRMED}, "TK82",        "zx80",       {0x1000, 0x2000}, LOGIC_ZX80,          2,  60, false},
    {{"tk82c",      "Microdigital TK82-C: that with NMI and an 8K ROM",  ZX_UNCONFIRMED}, "TK82-C",      "zx81",       {0x2000},         LOGIC_ZX80_WITH_NMI, 2,  60, false},
    {{"tk83",       "Microdigital TK83: a ZX81 with 2K",                 ZX_UNCONFIRMED}, "TK83",        "zx81",       {0x2000},         LOGIC_ULA,           2,  60, false},
    {{"tk85",       "Microdigital TK85: 16K, and 10K of ROM",            ZX_TESTED},      "TK85",        "tk85",       {0x2800, 0x2000}, LOGIC_ULA,           16, 60, false},
    {{"lambda8300", "Lambda 8300: 2K, its own ULA, a speaker, a joystick", ZX_TESTED},    "Lambda 8300", "lambda8300", {0x2000},         LOGIC_LAMBDA,        2,  50, true},
};
/* clang-format on */

const zx_choice *zx_machine_choice(size_t index)
{
    return index < COUNT_OF(models) ? &models[index].choice : NULL;
}

const machine_model *find_model(const char *name, zx_error *error)
{
    nearest best = {0};

    for (const machine_model *model = models; model < models + COUNT_OF(models); model++) {
        nearest_offer(&best, name ? name : models->choice.name, model->choice.name);
        if (!best.distance)
            return model;
    }
    set_error(error,
              "there is no machine called '%s'; the nearest is '%s'; see 'zx81sim list machines'",
              name, best.word);
    return NULL;
}
