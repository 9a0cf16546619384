#include "sim/bench/bench.h"

#include "sim/util/memory.h"

#include <stdlib.h>

bench *bench_create(const zx_config *config, zx_error *error)
{
    zx_machine *machine = zx_machine_create(config, error);
    if (!machine)
        return NULL;

    bench *desk = allocate(1, sizeof *desk);
    desk->machine = machine;
    desk->faults = config->faults;
    tv_power_on(&desk->tv, config->hz);
    return desk;
}

void bench_destroy(bench *desk)
{
    if (desk)
        zx_machine_destroy(desk->machine);
    free(desk);
}

void bench_set_origin(bench *desk)
{
    desk->origin_edge = zx_machine_edges(desk->machine);
    desk->origin_frame = desk->tv.frame;
}

uint64_t bench_edges(const bench *desk)
{
    return zx_machine_edges(desk->machine) - desk->origin_edge;
}

uint32_t bench_frames(const bench *desk)
{
    return (uint32_t)(desk->tv.frame - desk->origin_frame);
}

void bench_run(bench *desk, uint64_t edges)
{
    while (edges) {
        const size_t stride = edges < BENCH_STRIDE ? (size_t)edges : BENCH_STRIDE;
        zx_machine_run(desk->machine, stride, desk->video);
        tv_feed(&desk->tv, desk->video, stride);
        edges -= stride;
    }
}

typedef struct watch {
    bench *desk;
    bench_watcher watcher;
    void *context;
    bool stopped;
} watch;

static bool probe(void *context, const zx_sample *sample)
{
    watch *watching = context;
    bench *desk = watching->desk;
    moment now = {
        .sample = sample,
        .edge = sample->edge - desk->origin_edge,
        .frame = bench_frames(desk),
        .line = (uint16_t)desk->tv.line,
        .x = (uint16_t)desk->tv.x,
    };

    tv_feed_pixel(&desk->tv, sample->video);
    now.ends_frame = bench_frames(desk) != now.frame;
    watching->stopped = !watching->watcher(watching->context, &now);
    return !watching->stopped;
}

bool bench_watch(bench *desk, uint64_t edges, bench_watcher watcher, void *context)
{
    watch watching = {desk, watcher, context, false};
    zx_machine_run_probed(desk->machine, edges, probe, &watching);
    return watching.stopped;
}
