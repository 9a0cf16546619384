/* A logic analyser for tests. It saves a recording as real ones do, and shares no code with the
 * readers. */
#ifndef TESTBENCH_ANALYSER_H
#define TESTBENCH_ANALYSER_H

#include "testbench/support/testing.h"
#include "zx81sim/machine.h"

/* The bits of a word, after D0-D7. */
enum {
    CHANNEL_M1 = 1 << 8,
    CHANNEL_RD = 1 << 9,
    CHANNEL_WR = 1 << 10,
    CHANNEL_MREQ = 1 << 11,
    CHANNEL_IORQ = 1 << 12,
    CHANNEL_WAIT = 1 << 13,
    CHANNEL_RESET = 1 << 14,
    CHANNEL_CLK = 1 << 15,
};

typedef struct recording {
    uint16_t *words;
    size_t count;
    double word_ns;
} recording;

/* A word for each half clock of that board, after some of reset. */
recording record_machine(const zx_config *config, size_t clocks);

/* A word for each clock, from a gzipped file of them. */
recording read_recording(const char *path);

/* What a free-running analyser sees of it. The outputs follow the clock by `delay_ns`. */
recording resample(const recording *source, double sample_ns, double delay_ns);

recording part_of(const recording *whole, size_t first, size_t count);

typedef struct table_style {
    const char *start; /* a byte-order mark, or remarks */
    const char *time;  /* the first column's title; NULL for a row for each sample, with no time */
    const char *names[16]; /* NULL leaves a channel out */
    char separator;
    char decimal_point;
    const char *line_end;
} table_style;

void save_raw(const recording *signals, const char *path);
void save_table(const recording *signals, const table_style *style, const char *path);

#endif
