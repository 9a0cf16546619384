#include "sim/check/expected_picture.h"
#include "sim/check/scout.h"
#include "sim/cli/check_options.h"
#include "sim/cli/check_text.h"
#include "sim/cli/command.h"
#include "sim/cli/job.h"
#include "sim/cli/progress.h"
#include "sim/report/page.h"
#include "sim/tv/screenshot.h"
#include "sim/util/memory.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    OUTPUT_REPORT,
    OUTPUT_SCREENSHOT,
    OUTPUT_COUNT
};

enum {
    SCOUTED_FRAMES = 1500,
    GRAPHICS_FRAMES = 100,
};

typedef struct check_job {
    check_options options;
    job base;
    expected_picture expected;
    output_file files[OUTPUT_COUNT];
    checker *instrument;
    check_result result;
    size_t ignored;
    frame_record record;
    json_t *description;
} check_job;

static bool prepare(check_job *check, zx_error *error)
{
    const check_options *options = &check->options;
    const char *paths[OUTPUT_COUNT] = {options->report, options->screenshot};
    job *work = &check->base;

    if (!job_prepare(work, &options->job, error) ||
        (options->expect && !expected_picture_read(&check->expected, options->expect, error)))
        return false;
    for (size_t i = 0; i < OUTPUT_COUNT; i++) {
        if (paths[i] && (!job_spares_inputs(work, paths[i], options->expect, error) ||
                         !output_open(&check->files[i], paths[i], error)))
            return false;
    }
    if (!job_load(work, error))
        return false;
    /* Otherwise all that would be checked is BASIC's empty screen. */
    return !options->job.program || work->autostart.starts || options->job.keys ||
           job_set_keys(work, "RUN\\n", error);
}

static void show_checker(void *instrument, const moment *now)
{
    checker_watch(instrument, now);
}

/* Booting, and work in FAST, are let run at full speed, with a look each second. */
static void await_picture(check_job *check)
{
    session *run = &check->base.session;
    bench *desk = run->desk;
    const uint32_t second = zx_machine_edge_rate(desk->machine);
    const uint64_t deadline = bench_edges(desk) + run->plan.from_timeout * second;
    progress meter = progress_start();

    if (checker_has_enough(check->instrument))
        return;
    session_resume(run, 0);
    while (bench_edges(desk) < deadline && !stop_signal() &&
           !(checker_has_enough(check->instrument) && typist_is_done(&run->hands))) {
        if (checker_sees_no_picture(check->instrument) && typist_is_done(&run->hands)) {
            bench_run(desk, second);
            checker_skip(check->instrument);
        }
        session_advance(run);
        progress_update(&meter, desk);
    }
    progress_finish(&meter);
}

/* A pass for the title page of a hi-res program would be a pass for nothing. */
static bool await_graphics(check_job *check, zx_error *error)
{
    job *work = &check->base;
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

static bool watch(check_job *check, zx_error *error)
{
    job *work = &check->base;
    session_plan plan = job_plan(work);

    check->instrument = checker_create(work->desk->machine, &work->symbols, check->options.limits);
    plan.instrument = show_checker;
    plan.instrument_context = check->instrument;
    work->session = session_start(work->desk, &plan);
    job_simulate(work);
    if (!job_met_conditions(work, error))
        return false;
    await_picture(check);
    if (plan.frames_follow_typing && work->options->program && !stop_signal() &&
        checker_has_enough(check->instrument) && !checker_has_seen_graphics(check->instrument) &&
        !await_graphics(check, error))
        return false;
    checker_conclude(check->instrument, &check->result);
    return true;
}

/* Runs are deterministic, so a frame is had by running to it again. */
static bool record_frame(check_job *check, uint32_t frame, zx_error *error)
{
    if (check->record.lines && check->record.frame == frame)
        return true;
    bench *desk = job_start_again(&check->base, error);
    if (!desk)
        return false;
    frame_record_free(&check->record);
    frame_record_take(&check->record, desk, &check->base.keys, frame);
    bench_destroy(desk);
    return true;
}

static bool compare_picture(check_job *check, zx_error *error)
{
    const bench *desk = check->base.desk;
    const frame_record *record = &check->record;
    finding *fault =
        expected_picture_compare(&check->expected, tv_last_frame(&desk->tv),
                                 check->result.measured.picture, &check->result.findings);
    if (!fault)
        return true;

    fault->at.frame = bench_frames(desk) - (bench_frames(desk) > 0);
    if (!record_frame(check, fault->at.frame, error))
        return false;
    const uint64_t edge = record->line_start[fault->at.line] + fault->at.x;
    fault->pc = record->steps[frame_record_step_at(record, edge)].done.op.address;
    return true;
}

static uint32_t choose_frame(const check_job *check)
{
    const finding_list *findings = &check->result.findings;

    if (findings->count && findings->items->severity != SEVERITY_NOTE)
        return findings->items->at.frame;
    return check->result.measured.frame;
}

static bool record_shown_frame(check_job *check, zx_error *error)
{
    const check_options *options = &check->options;
    const uint32_t watched = bench_frames(check->base.desk);

    if (options->has_shown_frame && options->shown_frame > watched)
        return set_error(
            error, "--show-frame %" PRIu64 " is past the end: the check stopped in frame %" PRIu32,
            options->shown_frame, watched);
    if (!record_frame(
            check, options->has_shown_frame ? (uint32_t)options->shown_frame : choose_frame(check),
            error))
        return false;
    return !options->has_line || options->line < check->record.lines ||
           set_error(error, "there is no line %" PRIu64 ": frame %" PRIu32 " has lines 0 to %u",
                     options->line, check->record.frame, check->record.lines - 1);
}

static void describe(check_job *check)
{
    const job *work = &check->base;
    const frame_record *record = &check->record;
    const uint64_t *line = &record->line_start[check->options.line];
    char *command = NULL;
    size_t length = 0;
    FILE *words = open_memstream(&command, &length);

    job_print_run_command(work, words);
    fclose(words);
    json_t *result = check->description = job_describe(work);
    json_object_set_new(result, "tv", json_string(check->options.limits->name));
    json_object_set_new(result, "frames", json_integer(bench_frames(work->desk)));
    describe_result(
        result, &check->result,
        &(result_context){&work->symbols, command, zx_machine_edge_rate(work->desk->machine)});
    json_object_set_new(result, "ignored", json_integer((json_int_t)check->ignored));
    if (check->options.has_line)
        json_object_set_new(result, "listing",
                            json_pack("{s:I, s:i, s:o}", "frame", (json_int_t)record->frame, "line",
                                      (int)check->options.line, "instructions",
                                      describe_steps(record, line[0], line[1], &work->symbols)));
    free(command);
}

static bool write_files(check_job *check, zx_error *error)
{
    const job *work = &check->base;
    const tv_frame *frame = tv_last_frame(&work->desk->tv);
    output_file *screenshot = &check->files[OUTPUT_SCREENSHOT];

    if (check->options.report)
        page_write(check->files[OUTPUT_REPORT].stream, check->description, &check->record,
                   work->desk->machine, &work->symbols);
    if (!frame)
        output_release(screenshot);
    return (!screenshot->stream || screenshot_write(frame, screenshot, error)) &&
           outputs_commit(check->files, OUTPUT_COUNT, error);
}

static int carry_out(check_job *check)
{
    const check_options *options = &check->options;
    zx_error error;

    if (!prepare(check, &error) || !watch(check, &error) ||
        (options->expect && !compare_picture(check, &error)))
        return report_error(&error);
    check->ignored = findings_drop(&check->result.findings, options->ignored);
    findings_sort(&check->result.findings);
    if ((options->has_line || options->report) && !record_shown_frame(check, &error))
        return report_error(&error);
    describe(check);
    if (!write_files(check, &error))
        return report_error(&error);

    job_print_notes(&check->base);
    if (options->job.json)
        print_json(json_incref(check->description));
    else
        print_check_text(check->description);
    if (stop_signal())
        return EXIT_SIGNALLED + stop_signal();
    return findings_count(&check->result.findings, SEVERITY_ERROR) ? EXIT_FAULT_FOUND : EXIT_FINE;
}

int check_command(int argc, char **argv)
{
    check_job *check = allocate(1, sizeof *check);
    const int status =
        check_options_parse(argc, argv, &check->options) ? carry_out(check) : EXIT_COULD_NOT;

    for (size_t i = 0; i < OUTPUT_COUNT; i++)
        output_release(&check->files[i]);
    json_decref(check->description);
    frame_record_free(&check->record);
    checker_destroy(check->instrument);
    job_release(&check->base);
    job_options_free(&check->options.job);
    free(check);
    return status;
}
