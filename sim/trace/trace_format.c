#include "sim/trace/trace_format.h"

#include "sim/util/text.h"

#include <string.h>

wave_name wave_name_of(const trace_signal *member)
{
    const char *name = member->signal.name;
    const char *dot = strchr(name, '.');
    wave_name parts = {0};

    snprintf(parts.group, sizeof parts.group, "%.*s", (int)(dot - name), name);
    snprintf(parts.leaf, sizeof parts.leaf, "%s", dot + 1);
    if (member->signal.bits > 1 && !signal_is_text(member))
        snprintf(parts.range, sizeof parts.range, "[%d:0]", member->signal.bits - 1);
    return parts;
}

const trace_format *trace_format_for(const char *path, zx_error *error)
{
    if (has_extension(path, ".vcd"))
        return &vcd_format;
    if (has_extension(path, ".fst"))
        return &fst_format;
    set_error(error, "the name of trace '%s' must end in .vcd or .fst", path);
    return NULL;
}
