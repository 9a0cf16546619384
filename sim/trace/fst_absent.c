/* Takes the place of fst.c in a build that did not find GTKWave's FST writer. */
#include "sim/trace/trace_format.h"

static void *refuse(output_file *file, const signal_set *signals, uint32_t edge_rate,
                    zx_error *error)
{
    (void)edge_rate;
    (void)signals;
    set_error(error,
              "cannot write '%s': this build has no FST writer; install verilator, which ships it, "
              "and rebuild, or write a .vcd and run vcd2fst",
              file->path);
    return NULL;
}

const trace_format fst_format = {.open = refuse};
