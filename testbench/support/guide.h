/* Follows a page of the manual. */
#ifndef TESTBENCH_GUIDE_H
#define TESTBENCH_GUIDE_H

#include <stddef.h>

/* Runs each command that it shows after "$ ", which have to be so many, and looks for each line
 * that it shows below, up to any " ...". A fenced block is saved under the name last put in
 * backquotes. */
void follow_guide(const char *path, size_t commands);

#endif
