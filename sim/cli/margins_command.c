/* `zx81sim margins`. */
#include "sim/cli/command.h"
#include "sim/cli/job.h"
#include "sim/margins/slack.h"
#include "sim/util/memory.h"

#include <stdlib.h>

enum {
    OPTION_DELAY = 0x100, /* plus a delay_id */
    MAX_DELAY_NS = 100000,
};

typedef struct margins_job {
    job_options options;
    unsigned given[DELAY_COUNT];
    bool is_given[DELAY_COUNT];
    job base;
    census tally;
} margins_job;

static const char help[] = "Give the worst-case set-up and hold slack of each kind of bus cycle "
                           "that a run makes, from the "
                           "Z80A's data sheet and the delays below. Exit 1 if any is negative.\v"
                           "With no limit it runs for 300 frames after the last key.\n\n"
                           "Example:\n"
                           "  zx81sim margins demo.p --rom-ns 450 --ram-ns 150";

static error_t parse_option(int key, char *argument, struct argp_state *state)
{
    margins_job *margins = state->input;
    const int id = key - OPTION_DELAY;
    uint64_t value = 0;

    if (key == ARGP_KEY_INIT)
        state->child_inputs[0] = &margins->options;
    if (id <= DELAY_NONE || id >= DELAY_COUNT)
        return ARGP_ERR_UNKNOWN;

    char *name = format_text("--%s", delays[id].option);
    const error_t status = count_option(name, argument, 0, MAX_DELAY_NS, &value);
    free(name);
    margins->given[id] = (unsigned)value;
    margins->is_given[id] = true;
    return status;
}

static bool parse(int argc, char **argv, margins_job *margins)
{
    struct argp_option table[DELAY_COUNT + 1] = {
        {.doc = "Delays, in nanoseconds; the result says what was assumed:", .group = 4}};
    const struct argp_child children[] = {{&job_argp, 0, NULL, 0}, {0}};
    const struct argp parser = {table, parse_option, "[PROGRAM]", help, children, NULL, NULL};

    for (int id = DELAY_NONE + 1; id < DELAY_COUNT; id++)
        table[id] = (struct argp_option){
            delays[id].option, OPTION_DELAY + id, "N", 0, delays[id].meaning, 0};
    return parse_options(&parser, argc, argv, margins);
}

static void print_slowest(const char *part, const json_t *slowest)
{
    if (!json_is_null(slowest))
        printf("slowest %s    %d ns, set by the %s\n", part, number_at(slowest, "ns"),
               text_at(slowest, "limited_by"));
}

static void print_text(const json_t *result)
{
    const json_t *clock = json_object_get(result, "fastest_clock");
    const json_t *row = NULL;
    size_t index = 0;

    printf("slack in ns, with the CPU at %.4g MHz\n  %-36s %6s  %-22s %5s\n",
           real_at(result, "clock_mhz"), "cycle", "set-up", "its worst path", "hold");
    json_array_foreach (json_object_get(result, "cycles"), index, row)
        printf("  %-36s %6d  %-22s %5d%s\n", text_at(row, "name"), number_at(row, "setup_ns"),
               text_at(row, "setup_path"), number_at(row, "hold_ns"),
               number_at(row, "setup_ns") < 0 || number_at(row, "hold_ns") < 0 ? "  FAILS" : "");
    putchar('\n');
    print_slowest("ROM", json_object_get(result, "slowest_rom"));
    print_slowest("RAM", json_object_get(result, "slowest_ram"));
    printf("fastest clock  %.3f MHz, set by: %s\n\nnot in the Z80A's data sheet, so given or "
           "assumed\n",
           real_at(clock, "mhz"), text_at(clock, "limited_by"));
    json_array_foreach (json_object_get(result, "assumptions"), index, row)
        printf("  --%-14s %4d  %-8s %s\n", text_at(row, "option"), number_at(row, "ns"),
               is_true_at(row, "assumed") ? "assumed" : "given", text_at(row, "meaning"));
    printf("\n%s\n", is_true_at(result, "ok") ? "passed" : "failed");
}

static void count_cycles(void *tally, const moment *now)
{
    census_watch(tally, now->sample);
}

static bool check_machine(const board_choice *board, zx_error *error)
{
    const machine_model *model = board_model(board);

    return model->family == FAMILY_ZX81 ||
           set_error(error,
                     "margins does not apply to a %s: its paths are those of the ZX81's circuit",
                     model->title);
}

static int carry_out(margins_job *margins)
{
    job *work = &margins->base;
    zx_error error;

    if (!check_machine(&margins->options.board, &error) ||
        !job_prepare(work, &margins->options, &error) || !job_load_and_run(work, &error))
        return report_error(&error);
    session_plan plan = job_plan(work);
    margins->tally = census_start(work->desk->machine);
    plan.instrument = count_cycles;
    plan.instrument_context = &margins->tally;
    work->session = session_start(work->desk, &plan);
    job_simulate(work);
    if (!job_met_conditions(work, &error))
        return report_error(&error);

    json_t *result = job_describe(work);
    describe_margins(result, &margins->tally, zx_machine_edge_rate(work->desk->machine),
                     margins->given, margins->is_given);
    job_print_notes(work);
    return print_verdict(result, margins->options.json ? NULL : print_text);
}

int margins_command(int argc, char **argv)
{
    margins_job *margins = allocate(1, sizeof *margins);
    const int status = parse(argc, argv, margins) ? carry_out(margins) : EXIT_COULD_NOT;

    job_release(&margins->base);
    job_options_free(&margins->options);
    free(margins);
    return status;
}
