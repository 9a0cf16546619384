#include "sim/diff/trial.h"

#include "sim/machine/sockets.h"

typedef struct pair_run {
    trial *work;
    bench *desks[2];
    /* False once it has seen enough. */
    bool (*visit)(struct pair_run *run, moment both[2]);
    const moment *leader;
    bool goes_on;
    bool is_loaded;
    bool is_reading;
} pair_run;

static bool meet(void *context, const moment *now)
{
    pair_run *run = context;

    run->goes_on = run->visit(run, (moment[]){*run->leader, *now});
    return true;
}

static bool escort(void *context, const moment *now)
{
    pair_run *run = context;

    run->leader = now;
    machine_copy_inputs(run->desks[1]->machine, run->desks[0]->machine);
    bench_watch(run->desks[1], 1, meet, run);
    return run->goes_on;
}

static bool load_and_run(pair_run *run, zx_error *error)
{
    const trial *work = run->work;

    run->desks[0]->escort = escort;
    run->desks[0]->escort_context = run;
    if (!start_bench(run->desks[0], work->start, error) ||
        !start_follower(run->desks[1], work->start, error))
        return false;
    run->is_loaded = true;

    const session_plan plan = {.keys = work->keys, .clocks = work->clocks};
    for (session both = session_start(run->desks[0], &plan);
         run->desks[0]->escort && session_advance(&both) && !work->is_interrupted();)
        continue;
    return bench_is_sound(run->desks[1], error);
}

static bool run_pair(trial *work, bool (*visit)(pair_run *run, moment both[2]), zx_error *error)
{
    pair_run run = {.work = work, .visit = visit};

    run.desks[0] = create_bench(work->boards[0], work->roms[0], error);
    run.desks[1] = run.desks[0] ? create_bench(work->boards[1], work->roms[1], error) : NULL;
    const bool has_run = run.desks[1] && load_and_run(&run, error);
    bench_destroy(run.desks[0]);
    bench_destroy(run.desks[1]);
    return has_run;
}

static bool judge_edge(pair_run *run, moment both[2])
{
    run->work->compared++;
    return judge_add(&run->work->verdict, both[0].sample, both[1].sample);
}

static bool examine_edge(pair_run *run, moment both[2])
{
    trial *work = run->work;
    const zx_sample *stock = both[0].sample;
    const uint64_t edge = stock->edge;
    const uint64_t wanted = judge_first_difference(&work->verdict).edge;

    if (edge <= wanted && instruction_starts(stock)) {
        work->running = instruction_begin(stock);
        run->is_reading = true;
    } else if (run->is_reading) {
        run->is_reading = instruction_follow(&work->running, stock);
    }
    if (edge + EXCERPT_BEFORE >= wanted && work->excerpt_count < EXCERPT_EDGES) {
        work->excerpt[work->excerpt_count][0] = *stock;
        work->excerpt[work->excerpt_count++][1] = *both[1].sample;
    }
    if (edge == wanted) {
        work->place = (parting){true, *both, work->running.address, {*stock, *both[1].sample}};
        work->while_booting = !run->is_loaded;
        if (work->trace)
            recorder_trigger(work->trace, both->edge);
    }

    /* Time starts again once the program is in memory. */
    const bool is_cut = edge > wanted && work->while_booting && run->is_loaded;
    both->differs = samples_differ(stock, both[1].sample);
    const bool is_tracing = work->trace && !is_cut && edge < wanted + work->traced_edges &&
                            recorder_add(work->trace, both);
    return is_tracing || run->is_reading || work->excerpt_count < EXCERPT_EDGES;
}

/* A cause comes before its effect, so it takes a second run to look at it. */
bool trial_run(trial *work, zx_error *error)
{
    judge_start(&work->verdict, work->sockets, work->signals);
    return run_pair(work, judge_edge, error) &&
           (!judge_first_difference(&work->verdict).pin || run_pair(work, examine_edge, error));
}
