#include "sim/bench/bench.h"

#include "rtl_model/chips/memory.h"
#include "sim/machine/sockets.h"
#include "sim/util/memory.h"

#include <stdlib.h>
#include <string.h>

static void choose_typeface(bench *desk, const zx_config *config)
{
    const machine_traits *traits = traits_of(desk->machine);
    const uint8_t *last_chip =
        config->rom + (config->rom_bytes > MASK_ROM_MAX_BYTES ? MASK_ROM_MAX_BYTES : 0);

    memcpy(desk->rom_font, last_chip + desk->basic->font_address, 8UL * desk->basic->glyph_count);
    desk->face = (typeface){traits->own_font ? traits->own_font : desk->rom_font, desk->basic,
                            traits->picture_left, traits->picture_top};
}

static void take_output(void *context, const zx_output *output)
{
    bench *desk = context;

    if (output->kind != ZX_OUTPUT_TAPE)
        zx_outlet_send(&desk->listener, *output);
    else if (desk->recorder)
        microphone_hear(desk->recorder, output);
}

void bench_record(bench *desk, microphone *recorder)
{
    *recorder = microphone_on(desk->machine);
    desk->recorder = recorder;
    zx_machine_connect(desk->machine, (zx_outlet){take_output, desk});
}

void bench_listen(bench *desk, zx_outlet listener)
{
    desk->listener = listener;
    zx_machine_connect(desk->machine, (zx_outlet){take_output, desk});
}

bench *bench_create(const zx_config *config, const dialect *basic, zx_error *error)
{
    zx_machine *machine = zx_machine_create(config, error);
    if (!machine)
        return NULL;

    bench *desk = allocate(1, sizeof *desk);
    const machine_traits *traits = traits_of(machine);
    desk->machine = machine;
    desk->basic = basic;
    choose_typeface(desk, config);
    desk->faults = config->faults;
    desk->attention_due = UINT64_MAX;
    tv_power_on(&desk->tv, traits->hz, 2 * (unsigned)traits->line_clocks);
    return desk;
}

void bench_destroy(bench *desk)
{
    if (!desk)
        return;
    zx_machine_destroy(desk->machine);
    for (socket_kind kind = 0; kind < SOCKET_COUNT; kind++)
        verilog_part_free(&desk->parts[kind]);
    free(desk->inner);
    free(desk);
}

static void read_inner(void *context)
{
    const bench *desk = context;
    uint32_t *values = desk->inner;

    for (const verilog_part *part = desk->parts; part < desk->parts + SOCKET_COUNT; part++) {
        verilog_part_read_inner(part, values);
        values += part->inner_count;
    }
}

bool bench_fit_sockets(bench *desk, const socket_spec specs[SOCKET_COUNT], bool shows_internals,
                       zx_error *error)
{
    socket_part parts[SOCKET_COUNT];
    bool any = false;

    for (socket_kind kind = 0; kind < SOCKET_COUNT; kind++) {
        if (!verilog_part_load(&desk->parts[kind], kind, &specs[kind], shows_internals, error))
            return false;
        parts[kind] = desk->parts[kind].part;
        any |= parts[kind].self != NULL;
        desk->inner_count += desk->parts[kind].inner_count;
    }
    desk->inner = allocate(desk->inner_count, sizeof *desk->inner);
    if (desk->inner_count)
        machine_watch_parts(desk->machine, read_inner, desk);
    return !any || (machine_fit_parts(desk->machine, parts, error) && bench_is_sound(desk, error));
}

bool bench_is_sound(const bench *desk, zx_error *error)
{
    for (socket_kind kind = 0; kind < SOCKET_COUNT; kind++) {
        if (!verilog_part_is_sound(&desk->parts[kind], error))
            return false;
    }
    return !machine_oscillates(desk->machine) ||
           set_error(error, "the Verilog and the board make a combinational loop that does not "
                            "settle: an output of the design feeds back to its own input");
}

signal_set bench_signals(const bench *desk)
{
    signal_set signals = signal_set_all(desk->machine);
    size_t index = 0;

    for (const verilog_part *part = desk->parts; part < desk->parts + SOCKET_COUNT; part++) {
        for (size_t i = 0; i < part->inner_count; i++)
            signal_set_add_inner(&signals, part->signal_names.items[i], part->variables[i].bits,
                                 index++);
    }
    return signals;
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

/* Presses the keys that are down from that edge on. Gives the edge before the next change. */
static uint64_t replay_keys(bench *desk, uint64_t edge)
{
    const key_event *events = desk->replay->events;

    for (; desk->replayed < desk->replay->count; desk->replayed++) {
        if (desk->origin_edge + events[desk->replayed].edge > edge)
            return desk->origin_edge + events[desk->replayed].edge - 1;
        zx_machine_set_controls(desk->machine, events[desk->replayed].keys);
    }
    return UINT64_MAX;
}

void bench_feed(bench *desk, const pulse_train *tape, const key_recording *keys)
{
    if (tape)
        desk->player = (deck){.tape = tape->count ? tape : NULL};
    desk->replay = keys;
    desk->attention_due = zx_machine_edges(desk->machine);
    replay_keys(desk, desk->attention_due);
}

static void attend(bench *desk, const zx_sample *sample)
{
    const uint64_t tape_due = deck_attend(&desk->player, desk->machine, sample);
    const uint64_t keys_due = replay_keys(desk, sample->edge + 1);

    desk->attention_due = tape_due < keys_due ? tape_due : keys_due;
}

bool bench_is_at_tape(const bench *desk)
{
    return desk->player.is_playing || (desk->recorder && microphone_is_busy(desk->recorder));
}

static bool go_on(void *context, const moment *now)
{
    (void)context, (void)now;
    return true;
}

static void feed_video(bench *desk, size_t edges)
{
    tv_feed(&desk->tv, desk->video, edges);
    if (desk->recorder)
        microphone_feed(desk->recorder, desk->video, edges);
}

void bench_run(bench *desk, uint64_t edges)
{
    while (edges) {
        const uint64_t free_edges = desk->attention_due - zx_machine_edges(desk->machine);
        size_t stride = edges < BENCH_STRIDE ? (size_t)edges : BENCH_STRIDE;

        if (desk->escort || !free_edges) {
            stride = desk->escort ? stride : 1;
            bench_watch(desk, stride, go_on, NULL);
        } else {
            stride = free_edges < stride ? (size_t)free_edges : stride;
            zx_machine_run(desk->machine, stride, desk->video);
            feed_video(desk, stride);
        }
        edges -= stride;
    }
}

typedef struct watch {
    bench *desk;
    bench_watcher watcher;
    void *context;
    bool stopped;
} watch;

static moment moment_at(const bench *desk, uint64_t edge)
{
    return (moment){
        .inner = desk->inner,
        .edge = edge - desk->origin_edge,
        .frame = bench_frames(desk),
        .line = (uint16_t)desk->tv.line,
        .x = (uint16_t)desk->tv.x,
    };
}

static bool probe(void *context, const zx_sample *sample)
{
    watch *watching = context;
    bench *desk = watching->desk;
    moment now = moment_at(desk, sample->edge);

    now.sample = sample;
    tv_feed_pixel(&desk->tv, sample->video);
    now.ends_frame = bench_frames(desk) != now.frame;
    if (desk->escort && !desk->escort(desk->escort_context, &now))
        desk->escort = NULL;
    if (desk->recorder)
        microphone_feed(desk->recorder, &sample->video, 1);
    if (sample->edge >= desk->attention_due)
        attend(desk, sample);
    watching->stopped = !watching->watcher(watching->context, &now);
    return !watching->stopped;
}

bool bench_watch(bench *desk, uint64_t edges, bench_watcher watcher, void *context)
{
    watch watching = {desk, watcher, context, false};
    zx_machine_run_probed(desk->machine, edges, probe, &watching);
    return watching.stopped;
}

bool bench_sprint(bench *desk, uint64_t edges, bench_watcher watcher, void *context, sprinter fast,
                  void *fast_context)
{
    const uint64_t end = zx_machine_edges(desk->machine) + edges;

    if (!fast)
        return bench_watch(desk, edges, watcher, context);
    for (uint64_t edge = end - edges; edge < end; edge = zx_machine_edges(desk->machine)) {
        const uint64_t last = desk->attention_due < end ? desk->attention_due : end - 1;
        const size_t room = tv_pixels_left(&desk->tv);

        if (!desk->escort && last > edge && room)
            feed_video(desk, fast(fast_context,
                                  &(sprint){desk->machine, moment_at(desk, edge),
                                            last - edge < room ? last - edge : room, desk->video}));
        if (bench_watch(desk, 1, watcher, context))
            return true;
    }
    return false;
}
