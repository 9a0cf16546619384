/* Other programs. No shell comes between, so an argument stays one word. */
#ifndef SIM_PROCESS_H
#define SIM_PROCESS_H

#include "sim/util/error.h"

enum {
    PROCESS_NOT_STARTED = -1
};

/* Runs it in `folder`, or here if that is NULL. Gives its exit status, or else PROCESS_NOT_STARTED
 * with errno set. `*output` gets the start of all that it printed, for the caller to free. */
int run_process(const char *const *arguments, const char *folder, char **output);

/* Leaves it running by itself, with nothing to read and nowhere to print. False with errno set. */
bool start_process(const char *const *arguments);

#endif
