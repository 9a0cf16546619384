/* Everything that one `zx81sim run` holds. */
#ifndef SIM_RUN_JOB_H
#define SIM_RUN_JOB_H

#include "sim/bench/loader.h"
#include "sim/bench/session.h"
#include "sim/cli/run_outputs.h"

typedef struct run_job {
    run_options options;
    rom_image rom;
    program program;
    symbol_table symbols;
    key_script keys;
    condition from;
    condition until;
    bench *desk;
    run_outputs outputs;
    autostart autostart;
    session session;
} run_job;

/* Prints the notes and the result of a job that has run. */
void run_report(const run_job *job);

#endif
