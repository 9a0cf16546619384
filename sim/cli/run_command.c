#include "sim/cli/command.h"
#include "sim/cli/progress.h"
#include "sim/cli/run_job.h"
#include "sim/media/firmware.h"
#include "sim/util/memory.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* Sinclair BASIC with 16K at 60 Hz takes about 250 to show its cursor. */
    DEFAULT_FRAMES = 300,
    /* A frame of VCD is some megabytes. */
    DEFAULT_TRACED_FRAMES = 2,
    DEFAULT_TIMEOUT_SECONDS = 60,
    /* A second of VCD is half a gigabyte. */
    DEFAULT_TRACED_TIMEOUT_SECONDS = 5,
};

static bool read_program(run_job *job, zx_error *error)
{
    if (!program_read(job->options.program, &job->program, error))
        return false;
    if (!job->rom.is_firmware)
        return true;

    char *advice = rom_placement_advice();
    set_error(error, "'%s' needs the original ZX81 ROM, because our firmware has no BASIC; %s",
              job->options.program, advice);
    free(advice);
    return false;
}

static bool read_symbols(run_job *job, zx_error *error)
{
    for (size_t i = 0; i < job->options.symbol_file_count; i++) {
        if (!symbols_read(&job->symbols, job->options.symbol_files[i], error))
            return false;
    }
    return !job->rom.is_firmware ||
           symbols_parse(&job->symbols, (const char *)firmware_symbols, "firmware", error);
}

static bool parse_conditions(run_job *job, zx_error *error)
{
    const run_options *options = &job->options;
    signal_set signals = signal_set_all(job->desk->machine);

    const bool valid = (!options->from || condition_parse(options->from, &signals, &job->symbols,
                                                          &job->from, error)) &&
                       (!options->until || condition_parse(options->until, &signals, &job->symbols,
                                                           &job->until, error));
    signal_set_free(&signals);
    return valid;
}

static bool prepare(run_job *job, zx_error *error)
{
    const run_options *options = &job->options;

    if (!choose_rom(&options->board, &job->rom, error) ||
        (options->program && !read_program(job, error)) || !read_symbols(job, error) ||
        !key_script_parse(options->keys ? options->keys : "", &job->keys, error))
        return false;

    job->desk = create_bench(&options->board, &job->rom, error);
    if (!job->desk || !parse_conditions(job, error))
        return false;

    catch_stop_signals();
    return run_outputs_open(&job->outputs, options, job->desk, &job->symbols, error) &&
           (!options->program || load_program(job->desk, &job->program, &job->autostart, error));
}

static void simulate(run_job *job)
{
    const run_options *options = &job->options;
    session_plan plan = {
        .keys = &job->keys,
        .from = options->from ? &job->from : NULL,
        .until = options->until ? &job->until : NULL,
        .trace = job->outputs.trace,
        .frames = options->frames,
        .clocks = options->clocks,
        .from_timeout = options->timeout_seconds,
        .until_timeout = options->timeout_seconds,
    };
    if (!options->timeout_seconds) {
        plan.from_timeout = DEFAULT_TIMEOUT_SECONDS;
        plan.until_timeout = plan.trace ? DEFAULT_TRACED_TIMEOUT_SECONDS : DEFAULT_TIMEOUT_SECONDS;
    }
    if (!plan.frames && !plan.clocks && !plan.until) {
        plan.frames = plan.trace ? DEFAULT_TRACED_FRAMES : DEFAULT_FRAMES;
        plan.frames_follow_typing = !plan.from;
    }

    progress meter = progress_start();
    job->session = session_start(job->desk, &plan);
    while (session_advance(&job->session) && !stop_signal())
        progress_update(&meter, job->desk);
    progress_finish(&meter);
}

static bool report_timeout(const char *option, const char *event, uint64_t seconds, zx_error *error)
{
    return set_error(error, "%s %s did not happen within %" PRIu64 " s of machine time (--timeout)",
                     option, event, seconds);
}

/* What was asked for and could not be had, once the rest has been written. */
static bool check_outcome(const run_job *job, zx_error *error)
{
    const run_options *options = &job->options;
    const session *run = &job->session;

    if (run->state == SESSION_FROM_TIMED_OUT)
        return report_timeout("--from", options->from, run->plan.from_timeout, error);
    if (run->state == SESSION_UNTIL_TIMED_OUT)
        return report_timeout("--until", options->until, run->plan.until_timeout, error);
    if (run->state == SESSION_UNTIL_BEFORE_FROM)
        return set_error(error, "--until %s does not come after --from %s", options->until,
                         options->from);
    if ((options->screenshot || options->text) && !tv_last_frame(&job->desk->tv) && !stop_signal())
        return set_error(error,
                         "the run ended before the TV had a whole frame for %s; make it longer",
                         options->screenshot ? "--screenshot" : "--text");
    return true;
}

static int carry_out(run_job *job)
{
    zx_error error;

    if (!prepare(job, &error))
        return report_error(&error);
    simulate(job);
    if (!job->session.started)
        run_outputs_drop_trace(&job->outputs);
    if (!run_outputs_finish(&job->outputs, job->desk, &error) || !check_outcome(job, &error))
        return report_error(&error);

    run_report(job);
    return job->session.state == SESSION_RUNNING ? EXIT_SIGNALLED + stop_signal() : EXIT_FINE;
}

int run_command(int argc, char **argv)
{
    run_job *job = allocate(1, sizeof *job);
    const int status =
        run_options_parse(argc, argv, &job->options) ? carry_out(job) : EXIT_COULD_NOT;

    run_outputs_release(&job->outputs);
    bench_destroy(job->desk);
    key_script_free(&job->keys);
    symbols_free(&job->symbols);
    program_free(&job->program);
    run_options_free(&job->options);
    free(job);
    return status;
}
