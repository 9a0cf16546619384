#include "sim/cli/run_options.h"

#include "sim/cli/command.h"
#include "sim/trace/recorder.h"

#include <stdlib.h>

enum {
    OPTION_TRACE = 0x100,
    OPTION_SIGNALS,
    OPTION_HISTORY,
    OPTION_SCREENSHOT,
    OPTION_TEXT,
    OPTION_DUMP,
};

enum {
    DEFAULT_HISTORY_CLOCKS = 16,
};

static const struct argp_option option_table[] = {
    {NULL, 0, NULL, 0, "Output:", 4},
    {"trace", OPTION_TRACE, "FILE", 0, "waveforms, as .vcd or .fst, with a .gtkw beside them", 0},
    {"signals", OPTION_SIGNALS, "LIST", 0, "names or groups; see 'zx81sim list signals'", 0},
    {"history", OPTION_HISTORY, "N", 0, "clocks to trace before --from; 16 by default", 0},
    {"screenshot", OPTION_SCREENSHOT, "FILE.png", 0, "the last whole frame", 0},
    {"text", OPTION_TEXT, NULL, 0, "print the characters in that frame", 0},
    {"dump", OPTION_DUMP, "ADDR:LEN=FILE", 0, "memory at the end, such as 4000:1024=ram.bin", 0},
    {0},
};

static const char help[] =
    "Simulate a ZX81, with a .p or .81 program loaded if one is given.\v"
    "With no limit it runs for 300 frames after the last key, or for 2 with --trace. While a trace "
    "is being written, --timeout is 5 by default.\n\n"
    "COND is one or more of these, joined by commas: frame=N, line=N, clock=N, pc=ADDR, "
    "addr=ADDR, read=ADDR, write=ADDR, port=PORT, in=PORT, out=PORT, SIGNAL=rise|fall|change|N. "
    "Addresses and ports are hex, or symbols.\n\n"
    "Examples:\n"
    "  zx81sim run --type 'PRINT 2+2\\n' --text\n"
    "  zx81sim run demo.p --from frame=3,line=57 --clocks 414 --trace line57.vcd";

static error_t parse_option(int key, char *argument, struct argp_state *state)
{
    run_options *options = state->input;

    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &options->job;
        return 0;
    case OPTION_TRACE:
        return single_option(&options->trace, "--trace", argument);
    case OPTION_SIGNALS:
        return joined_option(&options->signals, ",", argument);
    case OPTION_HISTORY:
        return count_option("--history", argument, 0, RECORDER_MAX_HISTORY_CLOCKS,
                            &options->history_clocks);
    case OPTION_SCREENSHOT:
        return single_option(&options->screenshot, "--screenshot", argument);
    case OPTION_DUMP:
        return list_option(options->dumps, &options->dump_count, MAX_DUMPS, "--dump", argument);
    case OPTION_TEXT:
        options->text = true;
        return 0;
    case ARGP_KEY_END:
        return options->signals && !options->trace ? reject_option("--signals needs --trace FILE")
                                                   : 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

bool run_options_parse(int argc, char **argv, run_options *options)
{
    const struct argp_child children[] = {{&job_argp, 0, NULL, 0}, {0}};
    const struct argp parser = {option_table, parse_option, "[PROGRAM]", help,
                                children,     NULL,         NULL};

    *options = (run_options){
        .history_clocks = DEFAULT_HISTORY_CLOCKS,
    };
    return parse_options(&parser, argc, argv, options);
}

void run_options_free(run_options *options)
{
    job_options_free(&options->job);
    free(options->signals);
}
