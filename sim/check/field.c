#include "sim/check/field.h"

#include "sim/trace/signal_set.h"
#include "sim/tv/tv.h"

const step *field_step_at(const field *log, uint64_t edge)
{
    size_t low = 0;

    for (size_t high = log->step_count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(log->steps[middle].at.edge <= edge ? &low : &high) = middle;
    }
    return &log->steps[low];
}

const pulse *field_hsync_before(const field *log, uint64_t edge)
{
    size_t after = 0;

    for (size_t high = log->pulse_count; after < high;) {
        const size_t middle = (after + high) / 2;
        if (log->pulses[middle].at.edge <= edge)
            after = middle + 1;
        else
            high = middle;
    }
    while (after && !pulse_starts_as_hsync(&log->pulses[after - 1]))
        after--;
    return after ? &log->pulses[after - 1] : NULL;
}

void field_logger_start(field_logger *logger, const zx_machine *machine)
{
    const machine_traits *traits = traits_of(machine);
    signal_set signals = signal_set_all(machine);

    logger->log.machine = traits;
    if (traits->fetches_picture) {
        logger->snow = signal_set_find(&signals, "ula.snow")->signal;
    } else {
        logger->row = signal_set_find(&signals, traits->own_font ? "ula.row" : "mem.a")->signal;
        logger->pattern =
            signal_set_find(&signals, traits->own_font ? "ula.pattern" : "cpu.d")->signal;
        logger->memory_data = signal_set_find(&signals, "mem.d")->signal;
        logger->memory_drivers = signal_set_find(&signals, "mem.d_driver")->signal;
    }
    signal_set_free(&signals);
    logger->steps =
        (step_follower){.has_generator = traits->has_line_timer && !traits->fetches_picture};
    logger->is_open = logger->in_sync = logger->awaits_pattern = false;
}

static void open_field(field_logger *logger, uint64_t edge)
{
    field *log = &logger->log;

    log->start = edge;
    log->has_vsync = false;
    log->spoiled_fetches = log->interrupt_edges = 0;
    log->step_count = log->cell_count = log->pulse_count = log->write_count = 0;
    logger->is_open = true;
}

static void keep_step(field_logger *logger)
{
    logger->log.steps[logger->log.step_count++] = logger->steps.current;
}

/* The shift register loads at the falling edge of T4, from the bus as it stood before. */
static void follow_character(field_logger *logger, const moment *now)
{
    const zx_sample *sample = now->sample;
    cell *character = &logger->character;
    field *log = &logger->log;

    if (!sample->bus.control.m1_n) {
        logger->awaits_pattern = true;
        character->address = sample->bus.address.a;
        character->code = (uint8_t)zx_signal_read(&logger->memory_data, sample);
    } else if (sample->t_state == 4 && sample->bus.control.clk) {
        character->refresh = sample->bus.address.a;
        character->row = zx_signal_read(&logger->row, sample) & 7;
        character->pattern = (uint8_t)zx_signal_read(&logger->pattern, sample);
        character->drivers = (uint8_t)zx_signal_read(&logger->memory_drivers, sample);
    } else if (sample->t_state == 4) {
        logger->awaits_pattern = false;
        character->at = spot_of(now);
        character->step = (uint32_t)log->step_count;
        log->cells[log->cell_count++] = *character;
    }
}

static void follow_board(field_logger *logger, const moment *now)
{
    field *log = &logger->log;

    log->interrupt_edges += !now->sample->bus.control.int_n;
    if (zx_signal_read(&logger->snow, now->sample) && !log->spoiled_fetches++)
        log->first_spoiled = spot_of(now);
}

static void follow_port(field_logger *logger, const moment *now)
{
    const zx_bus *bus = &now->sample->bus;
    const uint16_t address = logger->steps.current.op.address;
    pulse *sync = &logger->sync;

    if (!bus->control.rd_n && !(bus->address.a & 1) && !logger->steps.nmi_on && !sync->is_held) {
        sync->is_held = true;
        sync->held_from = now->edge;
        sync->in_address = address;
    } else if (!bus->control.wr_n && sync->is_held && !sync->held_to) {
        sync->held_to = now->edge;
        sync->out_address = address;
    }
}

static void end_pulse(field_logger *logger, uint64_t edge)
{
    field *log = &logger->log;
    pulse *sync = &logger->sync;

    sync->end = edge;
    if (!sync->held_to)
        sync->held_to = edge;
    log->pulse_count -= log->pulse_count == FIELD_MAX_PULSES;
    log->pulses[log->pulse_count++] = *sync;
    /* A set ignores a second VSYNC that comes too soon after the first. */
    log->has_vsync = edge - sync->at.edge >= LINE_EDGES &&
                     (log->cell_count || edge - log->start >= TV_MIN_LINES * LINE_EDGES);
}

static void follow_sync(field_logger *logger, const moment *now)
{
    const bool in_sync = now->sample->video == ZX_VIDEO_SYNC;

    if (!logger->in_sync)
        logger->sync = (pulse){.at = spot_of(now), .held_from = now->edge};
    if (!now->sample->bus.control.iorq_n && !logger->log.machine->fetches_picture)
        follow_port(logger, now);
    if (!in_sync)
        end_pulse(logger, now->edge);
    logger->in_sync = in_sync;
}

bool field_logger_add(field_logger *logger, const moment *now)
{
    const zx_sample *sample = now->sample;
    const zx_bus *bus = &sample->bus;
    field *log = &logger->log;

    if (!logger->is_open)
        open_field(logger, now->edge);
    if (instruction_starts(sample)) {
        if (logger->steps.has_current)
            keep_step(logger);
        step_begin(&logger->steps, now);
    }
    step_follow(&logger->steps, sample);

    if (logger->awaits_pattern || (bus->data.drivers == ZX_DRIVER_ULA && !bus->control.m1_n))
        follow_character(logger, now);
    else if (sample->cycle == ZX_CYCLE_WRITE && sample->t_state == 3 && bus->control.clk)
        log->writes[log->write_count++] =
            (memory_write){(uint32_t)log->step_count, bus->address.a, bus->data.d};
    if (log->machine->fetches_picture)
        follow_board(logger, now);
    if (logger->in_sync || sample->video == ZX_VIDEO_SYNC)
        follow_sync(logger, now);

    /* A clock that stands still shows the same T-state again and again. */
    const bool is_full = log->step_count + 2 >= FIELD_MAX_STEPS ||
                         log->cell_count + 1 >= FIELD_MAX_STEPS ||
                         log->write_count + 1 >= FIELD_MAX_WRITES;
    if (!log->has_vsync && !is_full && now->edge - log->start < 2 * FIELD_MAX_CLOCKS)
        return false;
    /* The step under way is in both fields, so that every cell and write has its own. */
    keep_step(logger);
    logger->is_open = false;
    return true;
}
