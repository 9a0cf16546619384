/* The command line of `zx81sim run`. */
#ifndef SIM_RUN_OPTIONS_H
#define SIM_RUN_OPTIONS_H

#include "sim/cli/board_options.h"

enum {
    MAX_DUMPS = 16,
    MAX_SYMBOL_FILES = 16,
};

typedef struct run_options {
    board_options board;
    const char *program;
    char *keys;

    uint64_t frames;
    uint64_t clocks;
    const char *from;
    const char *until;
    uint64_t timeout_seconds; /* 0 if not given */
    const char *symbol_files[MAX_SYMBOL_FILES];
    size_t symbol_file_count;

    const char *trace;
    char *signals;
    uint64_t history_clocks;

    const char *screenshot;
    const char *dumps[MAX_DUMPS];
    size_t dump_count;
    bool text;
    bool json;
} run_options;

/* False, after one line on standard error, for a bad option. Free it either way. */
bool run_options_parse(int argc, char **argv, run_options *options);
void run_options_free(run_options *options);

#endif
