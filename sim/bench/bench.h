/* A machine with a TV on its video pin, and the clock and frame counts that users refer to. */
#ifndef SIM_BENCH_H
#define SIM_BENCH_H

#include "sim/machine/moment.h"
#include "sim/tv/tv.h"
#include "sim/util/error.h"

/* Called after every edge. Returns false to stop there. */
typedef bool (*bench_watcher)(void *context, const moment *now);

enum {
    /* A run this long crosses at most two ends of frames. */
    BENCH_STRIDE = 32768
};

typedef struct bench {
    zx_machine *machine;
    const char *const *faults; /* the config's, which must outlive it */
    uint64_t origin_edge;
    uint64_t origin_frame;
    tv tv;
    uint8_t video[BENCH_STRIDE];
} bench;

bench *bench_create(const zx_config *config, zx_error *error);
void bench_destroy(bench *desk);

/* Makes the next edge the first of clock 0 and frame 0. At first the origin is the end of reset. */
void bench_set_origin(bench *desk);
uint64_t bench_edges(const bench *desk);
uint32_t bench_frames(const bench *desk);

/* Runs with only the TV connected. */
void bench_run(bench *desk, uint64_t edges);

/* True if the watcher stopped it. */
bool bench_watch(bench *desk, uint64_t edges, bench_watcher watcher, void *context);

#endif
