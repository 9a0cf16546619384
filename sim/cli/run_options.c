#include "sim/cli/run_options.h"

#include "sim/cli/command.h"
#include "sim/trace/condition.h"
#include "sim/trace/recorder.h"
#include "sim/util/memory.h"

#include <stdlib.h>

enum {
    OPTION_TYPE = 0x100,
    OPTION_FRAMES,
    OPTION_CLOCKS,
    OPTION_FROM,
    OPTION_UNTIL,
    OPTION_TIMEOUT,
    OPTION_SYMBOLS,
    OPTION_TRACE,
    OPTION_SIGNALS,
    OPTION_HISTORY,
    OPTION_SCREENSHOT,
    OPTION_TEXT,
    OPTION_DUMP,
    OPTION_JSON,
};

enum {
    MAX_TIMEOUT_SECONDS = 1000000,
    DEFAULT_HISTORY_CLOCKS = 16,
};

static const struct argp_option option_table[] = {
    {NULL, 0, NULL, 0, "Input:", 2},
    {"type", OPTION_TYPE, "TEXT", 0,
     "keys to press: BASIC as you would write it, \\n for NEWLINE, {BREAK}, {SHIFT+A}, {WAIT 50}",
     0},

    {NULL, 0, NULL, 0, "How long, from --from, else from when the program is in memory:", 3},
    {"frames", OPTION_FRAMES, "N", 0,
     "TV frames; with no limit given, 300 after the last key, or 2 with --trace", 0},
    {"clocks", OPTION_CLOCKS, "N", 0, "CPU clocks", 0},
    {"from", OPTION_FROM, "COND", 0, "start the count and the trace here", 0},
    {"until", OPTION_UNTIL, "COND", 0, "stop here", 0},
    {"timeout", OPTION_TIMEOUT, "SECONDS", 0,
     "machine time to wait for a COND; 60 by default, but 5 while a trace is being written", 0},
    {"symbols", OPTION_SYMBOLS, "FILE", 0, "names for addresses, from your assembler", 0},

    {NULL, 0, NULL, 0, "Output:", 4},
    {"trace", OPTION_TRACE, "FILE", 0, "waveforms, as .vcd or .fst, with a .gtkw beside them", 0},
    {"signals", OPTION_SIGNALS, "LIST", 0, "names or groups; see 'zx81sim list signals'", 0},
    {"history", OPTION_HISTORY, "N", 0, "clocks to trace before --from; 16 by default", 0},
    {"screenshot", OPTION_SCREENSHOT, "FILE.png", 0, "the last whole frame", 0},
    {"text", OPTION_TEXT, NULL, 0, "print the characters in that frame", 0},
    {"dump", OPTION_DUMP, "ADDR:LEN=FILE", 0, "memory at the end, such as 4000:1024=ram.bin", 0},
    {"json", OPTION_JSON, NULL, 0, "print the result as JSON", 0},
    {0},
};

static const char help[] =
    "Simulate a ZX81, with a .p or .81 program loaded if one is given.\v"
    "COND is one or more of these, joined by commas: frame=N, line=N, clock=N, pc=ADDR, "
    "addr=ADDR, read=ADDR, write=ADDR, port=PORT, in=PORT, out=PORT, SIGNAL=rise|fall|change|N. "
    "Addresses and ports are hex, or symbols.\n\n"
    "Examples:\n"
    "  zx81sim run --type 'PRINT 2+2\\n' --text\n"
    "  zx81sim run demo.p --from frame=3,line=57 --clocks 414 --trace line57.vcd";

static error_t append(char **text, const char *separator, const char *more)
{
    char *joined = *text ? format_text("%s%s%s", *text, separator, more) : format_text("%s", more);
    free(*text);
    *text = joined;
    return 0;
}

static error_t set_once(const char **field, const char *what, const char *argument)
{
    if (*field)
        return reject_option("only one %s can be given, not both '%s' and '%s'", what, *field,
                             argument);
    *field = argument;
    return 0;
}

static error_t parse_option(int key, char *argument, struct argp_state *state)
{
    run_options *options = state->input;

    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &options->board;
        return 0;
    case ARGP_KEY_ARG:
        return set_once(&options->program, "program", argument);
    case OPTION_TYPE:
        return append(&options->keys, "", argument);
    case OPTION_FRAMES:
        return count_option("--frames", argument, 1, MAX_FRAMES, &options->frames);
    case OPTION_CLOCKS:
        return count_option("--clocks", argument, 1, MAX_CLOCKS, &options->clocks);
    case OPTION_FROM:
        return set_once(&options->from, "--from", argument);
    case OPTION_UNTIL:
        return set_once(&options->until, "--until", argument);
    case OPTION_TIMEOUT:
        return count_option("--timeout", argument, 1, MAX_TIMEOUT_SECONDS,
                            &options->timeout_seconds);
    case OPTION_SYMBOLS:
        return list_option(options->symbol_files, &options->symbol_file_count, MAX_SYMBOL_FILES,
                           "--symbols", argument);
    case OPTION_TRACE:
        return set_once(&options->trace, "--trace", argument);
    case OPTION_SIGNALS:
        return append(&options->signals, ",", argument);
    case OPTION_HISTORY:
        return count_option("--history", argument, 0, RECORDER_MAX_HISTORY_CLOCKS,
                            &options->history_clocks);
    case OPTION_SCREENSHOT:
        return set_once(&options->screenshot, "--screenshot", argument);
    case OPTION_DUMP:
        return list_option(options->dumps, &options->dump_count, MAX_DUMPS, "--dump", argument);
    case OPTION_TEXT:
        options->text = true;
        return 0;
    case OPTION_JSON:
        options->json = true;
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
    const struct argp_child children[] = {{&board_argp, 0, "The board:", 1}, {0}};
    const struct argp parser = {option_table, parse_option, "[PROGRAM]", help,
                                children,     NULL,         NULL};

    *options = (run_options){
        .history_clocks = DEFAULT_HISTORY_CLOCKS,
    };
    return parse_options(&parser, argc, argv, options);
}

void run_options_free(run_options *options)
{
    free(options->keys);
    free(options->signals);
}
