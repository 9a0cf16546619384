#include "sim/cli/check_run.h"

#include "sim/check/rules/slack.h"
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

typedef struct instruments {
    checker *timing;
    census *cycles; /* NULL unless a delay was given */
} instruments;

static void show_both(void *context, const moment *now)
{
    const instruments *both = context;

    checker_watch(both->timing, now);
    census_watch(both->cycles, now->sample);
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

static bool watch(job *work, instruments *both, zx_error *error)
{
    checker *instrument = both->timing;
    session_plan plan = job_plan(work);

    if (plan.from)
        checker_skip(instrument);
    plan.instrument = both->cycles ? show_both : show_checker;
    plan.fast_instrument = both->cycles ? NULL : checker_sprinter(instrument);
    plan.instrument_context = both->cycles ? (void *)both : instrument;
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
    const board_choice *board = &work->options->board;
    zx_machine *machine = work->desk->machine;
    if (board->delays.any && !census_applies(board_model(board), "a delay", error))
        return false;

    census cycles = board->delays.any ? census_start(machine) : (census){0};
    instruments both = {checker_create(work->desk, &work->symbols, limits),
                        board->delays.any ? &cycles : NULL};
    const bool watched = watch(work, &both, error);

    checker_conclude(both.timing, result);
    checker_destroy(both.timing);
    if (both.cycles)
        inspect_slack(&cycles, zx_machine_edge_rate(machine), &board->delays, &result->findings);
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
