#include "sim/cli/check_run.h"

#include "sim/check/scout.h"
#include "sim/cli/progress.h"
#include "sim/report/result_json.h"

#include <stdlib.h>

enum {
    SCOUTED_FRAMES = 1500,
    GRAPHICS_FRAMES = 100,
};

static void show_checker(void *instrument, const moment *now)
{
    checker_watch(instrument, now);
}

/* Booting, and work in FAST, are let run at full speed, with a look each second. */
static void await_picture(job *work, checker *instrument)
{
    session *run = &work->session;
    bench *desk = run->desk;
    const uint32_t second = zx_machine_edge_rate(desk->machine);
    const uint64_t deadline = bench_edges(desk) + run->plan.from_timeout * second;
    progress meter = progress_start();

    if (checker_has_enough(instrument) || work->options->awaits_no_picture)
        return;
    session_resume(run, 0);
    while (bench_edges(desk) < deadline && !stop_signal() && run->state == SESSION_RUNNING &&
           !(checker_has_enough(instrument) && typist_is_done(&run->hands))) {
        if (checker_sees_no_picture(instrument) && typist_is_done(&run->hands)) {
            bench_run(desk, second);
            checker_skip(instrument);
        }
        session_advance(run);
        progress_update(&meter, desk);
    }
    progress_finish(&meter);
}

/* A pass for the title page of a hi-res program would be a pass for nothing. */
static bool await_graphics(job *work, zx_error *error)
{
    const uint32_t watched = bench_frames(work->desk);
    bench *desk = job_start_again(work, error);
    if (!desk)
        return false;

    const uint32_t found = scout_for_graphics(desk, &work->keys, watched, watched + SCOUTED_FRAMES);
    bench_destroy(desk);
    if (found) {
        session_resume(&work->session, found + GRAPHICS_FRAMES - watched);
        job_simulate(work);
    }
    return true;
}

static bool watch(job *work, checker *instrument, zx_error *error)
{
    session_plan plan = job_plan(work);

    if (plan.from)
        checker_skip(instrument);
    plan.instrument = show_checker;
    plan.instrument_context = instrument;
    work->session = session_start(work->desk, &plan);
    job_simulate(work);
    if (!job_met_conditions(work, error))
        return false;
    await_picture(work, instrument);

    const bool only_text = checker_has_enough(instrument) && !checker_has_seen_graphics(instrument);
    return !(only_text && plan.frames_follow_typing && work->media.chosen) || stop_signal() ||
           await_graphics(work, error);
}

bool check_run(job *work, const tv_limits *limits, check_result *result, zx_error *error)
{
    checker *instrument = checker_create(work->desk, &work->symbols, limits);
    const bool watched = watch(work, instrument, error);

    checker_conclude(instrument, result);
    checker_destroy(instrument);
    return watched && bench_is_sound(work->desk, error);
}

void describe_check(json_t *object, const job *work, const check_result *result)
{
    char *command = NULL;
    size_t length = 0;
    FILE *words = open_memstream(&command, &length);

    job_print_run_command(work, words);
    fclose(words);
    json_object_set_new(object, "frames", json_integer(bench_frames(work->desk)));
    describe_result(
        object, result,
        &(result_context){&work->symbols, command, zx_machine_edge_rate(work->desk->machine)});
    free(command);
}
