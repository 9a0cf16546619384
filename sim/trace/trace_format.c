#include "sim/trace/trace_format.h"

#include "sim/util/text.h"

#include <string.h>

wave_name wave_name_of(const trace_signal *member)
{
    const char *name = member->signal.name;
    const char *dot = strchr(name, '.');
    wave_name parts = {.scope = member->scope};

    snprintf(parts.group, sizeof parts.group, "%.*s", (int)(dot - name), name);
    snprintf(parts.leaf, sizeof parts.leaf, "%s", dot + 1);
    if (member->signal.bits > 1 && !signal_is_text(member))
        snprintf(parts.range, sizeof parts.range, "[%d:0]", member->signal.bits - 1);
    return parts;
}

unsigned scopes_between(const wave_name *previous, const wave_name *next)
{
    if (previous->scope != next->scope)
        return 2;
    return strcmp(previous->group, next->group) != 0;
}

const trace_format *trace_format_for(const char *path, bool wires, zx_error *error)
{
    if (has_extension(path, ".vcd"))
        return wires ? &wire_vcd_format : &vcd_format;
    if (has_extension(path, ".sr"))
        return &sigrok_format;
    if (has_extension(path, ".fst") && !wires)
        return &fst_format;
    set_error(error, "the name of trace '%s' must end in .vcd%s or .sr", path,
              wires ? "" : " or .fst");
    return NULL;
}
