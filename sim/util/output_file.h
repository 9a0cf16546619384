/* A file that appears whole or not at all. It is written under a temporary name beside its
 * target, which stays untouched until outputs_commit. A pipe, a device, and standard
 * output as "-", are written directly. */
#ifndef SIM_OUTPUT_FILE_H
#define SIM_OUTPUT_FILE_H

#include "sim/util/error.h"

#include <stdio.h>

typedef struct output_file {
    FILE *stream;
    char *path;      /* as the user gave it; NULL while there is no file */
    char *target;    /* with links followed */
    char *temporary; /* NULL when writing directly */
} output_file;

bool output_open(output_file *file, const char *path, zx_error *error);

/* Reports `cause`, an errno value, as the reason that the file could not be written. */
bool output_fail(const output_file *file, int cause, zx_error *error);

/* Leaves `temporary` to a library or a program that writes that format to a file by its name. */
bool output_hand_over(output_file *file, const char *format, zx_error *error);

/* Each of these three does nothing to a file that was never opened. */

/* Flushes and closes. False if any write has failed. */
bool output_close(output_file *file, zx_error *error);

/* Closes them all and then, unless any write has failed, puts them in place. */
bool outputs_commit(output_file *files, size_t count, zx_error *error);

/* Frees the file, and removes it unless it was committed. */
void output_release(output_file *file);

/* Either path may be NULL. */
bool is_same_file(const char *one, const char *other);

/* A file with no name in $TMPDIR, for reading and writing. NULL on failure. */
FILE *open_scratch_file(zx_error *error);

#endif
