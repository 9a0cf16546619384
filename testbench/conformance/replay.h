/* Replays recorded Z80 behaviour against the model. */
#ifndef TESTBENCH_REPLAY_H
#define TESTBENCH_REPLAY_H

#include <stdbool.h>
#include <zlib.h>

typedef struct vector_file {
    const char *name;
    gzFile stream;
    long line_number;
    char line[1 << 16];
} vector_file;

typedef struct tally {
    long passed;
    long failed;
} tally;

/* Reads the next line that is not blank, without its surrounding space. False at the end. */
bool vector_file_next(vector_file *file);

/* Names the file and the line, and exits with status 2. */
_Noreturn void vector_file_reject(const vector_file *file, const char *cause);

/* Each starts at the file's current line, and prints the first difference of every bad case. */
void replay_pins(vector_file *file, tally *cases);
void replay_single_steps(vector_file *file, tally *cases);

#endif
