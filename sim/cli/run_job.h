/* Everything that one `zx81sim run` holds. */
#ifndef SIM_RUN_JOB_H
#define SIM_RUN_JOB_H

#include "sim/cli/job.h"
#include "sim/cli/run_outputs.h"

typedef struct run_job {
    run_options options;
    job base;
    run_outputs outputs;
} run_job;

/* Prints the notes and the result of a job that has run. */
void run_report(const run_job *run);

#endif
