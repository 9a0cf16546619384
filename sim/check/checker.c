#include "sim/check/checker.h"

#include "sim/check/field_logger.h"
#include "sim/check/inspection.h"
#include "sim/check/verdict.h"
#include "sim/machine/state.h"
#include "sim/util/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* A field's length takes in the end of the one before, so that has to be regular too. */
    CALM_FIELDS = 2,
    /* Interlace and grey scales go round in so many fields at most. */
    REMEMBERED_FIELDS = 4,
    /* A display that is new in more fields than this in a row is not changing mode, but broken. */
    RESTLESS_FIELDS = 8,
    ENOUGH_STEADY_FIELDS = 12,
    ENOUGH_PICTURE_FIELDS = 100,
    /* A program that has shown this much, and then turns the display off, is at work in FAST. */
    TITLE_FIELDS = 25,
    /* The first may have been only the end of a field. */
    CONVINCING_FIELDS = 2,
};

struct checker {
    field_logger logger;
    inspection look;
    verdict judge;
    check_result result;

    bool has_vsync_start;
    uint64_t vsync_start;
    unsigned vsync_clocks;
    uint64_t signatures[REMEMBERED_FIELDS];
    unsigned restless;
    unsigned turn_offs;
    unsigned calm; /* regular fields in a row */

    /* A field is steady only if the next is regular too, so each waits here for one more. */
    bool has_pending;
    bool pending_is_calm;
    figures pending_figures;
    finding_list pending;

    unsigned steady_fields; /* since the picture was last absent */
    unsigned picture_fields;
    unsigned blank_fields; /* since the last picture or skip */
    bool is_blank;
    bool switched_off; /* by the program, since the last calm field */
    finding absence;
    uint64_t blank_since_field;

    unsigned stopped_fields; /* in a row */
    finding stoppage;
};

checker *checker_create(const bench *desk, const symbol_table *symbols, const tv_limits *limits)
{
    checker *instrument = allocate(1, sizeof *instrument);
    inspection *look = &instrument->look;

    look->desk = desk;
    look->symbols = symbols;
    look->limits = limits;
    look->log = &instrument->logger.log;
    memory_map_read(&look->map, desk->machine);
    field_logger_start(&instrument->logger, desk->machine);
    return instrument;
}

void checker_destroy(checker *instrument)
{
    free(instrument);
}

void checker_skip(checker *instrument)
{
    field_logger_start(&instrument->logger, instrument->look.desk->machine);
    instrument->look.map.missed_writes = true;
    instrument->has_vsync_start = false;
    instrument->blank_fields = 0;
}

static uint64_t hash_bit(unsigned value)
{
    return UINT64_C(1) << (value * 2654435761U >> 26);
}

static bool switches_generator(const field *log, const step *done)
{
    return done + 1 < log->steps + log->step_count && done->nmi_on != done[1].nmi_on;
}

/* Which code made the field, as a Bloom filter. A new one means a new mode. */
static uint64_t signature_of(const inspection *look)
{
    const pulse *vsync = field_vsync(look->log);
    uint64_t signature = vsync ? hash_bit(vsync->in_address) : 0;

    EACH_STEP (done, look->log) {
        if (switches_generator(look->log, done))
            signature |= hash_bit(done->op.address);
    }
    EACH_LINE (line, look)
        signature |= hash_bit((unsigned)line->technique << 16 |
                              (line->launcher & ECHO ? 0 : line->launcher));
    return signature;
}

static bool is_new_mode(checker *instrument)
{
    const uint64_t signature = signature_of(&instrument->look);
    uint64_t *known = instrument->signatures;
    bool is_new = true;

    for (size_t i = 0; i < REMEMBERED_FIELDS; i++)
        is_new &= known[i] != signature;
    memmove(known + 1, known, (REMEMBERED_FIELDS - 1) * sizeof *known);
    known[0] = signature;
    instrument->restless = is_new ? instrument->restless + 1 : 0;
    return is_new && instrument->restless <= RESTLESS_FIELDS;
}

/* FAST and PAUSE turn the generator off from outside the NMI routine. A display that uses no NMI
 * stops in the middle of VSYNC while the program deals with a key. */
static bool program_stops_display(checker *instrument)
{
    const inspection *look = &instrument->look;
    const int vsync_change = (int)look->measured.vsync_clocks - (int)instrument->vsync_clocks;
    bool turns_off = false;

    EACH_STEP (done, look->log)
        turns_off |= step_runs_program(done) && switches_generator(look->log, done);
    /* One that does so in every field is a driver that counts its margins in the foreground. */
    instrument->turn_offs = turns_off ? instrument->turn_offs + 1 : 0;
    instrument->vsync_clocks = look->measured.vsync_clocks;
    return (turns_off && instrument->turn_offs <= REMEMBERED_FIELDS) ||
           (!look->measured.uses_nmi && abs(vsync_change) > 2 * LINE_CLOCKS);
}

static void measure(checker *instrument)
{
    inspection *look = &instrument->look;
    const field *log = look->log;
    const pulse *vsync = field_vsync(log);

    for (size_t i = 0; i < log->write_count; i++)
        look->map.written[log->writes[i].address >> 8] = true;
    /* An add-on may switch its memory in, and a Verilog one shows it only as it is used. */
    memory_map_read(&look->map, look->desk->machine);
    display_read(&look->shown, log, &look->map);
    figures_measure(&look->measured, log, &look->shown, &look->map);

    if (vsync && instrument->has_vsync_start)
        look->measured.frame_clocks =
            (unsigned)clocks_between(instrument->vsync_start, vsync->held_from);
    if (log->machine->fetches_picture && log->cpu_ran && look->measured.frame_clocks)
        look->measured.program_clocks = look->measured.frame_clocks - look->measured.lost_clocks;
    if (vsync) {
        instrument->has_vsync_start = true;
        instrument->vsync_start = vsync->held_from;
    }
}

static void apply_rules(inspection *look)
{
    look->sightings.count = 0;
    if (look->log->machine->fetches_picture) {
        inspect_snow(look);
        inspect_incidents(look);
        return;
    }
    if (look->measured.mode != TECHNIQUE_NONE) {
        inspect_line_timing(look);
        inspect_frame_wander(look);
        inspect_placement(look);
        inspect_hsync(look);
        inspect_frame(look);
        inspect_patterns(look);
        inspect_rows(look);
        inspect_tearing(look);
    }
    inspect_incidents(look);
    inspect_missing_ram(look);
    inspect_restart(look);
    inspect_interrupts(look);
    inspect_intruders(look);
    inspect_echo_code(look);
    findings_keep_causes(&look->sightings);
}

static void judge_pending(checker *instrument, bool is_steady)
{
    check_result *result = &instrument->result;

    if (!instrument->has_pending)
        return;
    instrument->has_pending = false;
    verdict_add(&instrument->judge, &instrument->pending, is_steady);
    if (is_steady || (!result->steady_frames && instrument->pending_figures.mode))
        result->measured = instrument->pending_figures;
    result->steady_frames += is_steady;
    result->frames_in_mode[instrument->pending_figures.mode] += is_steady;
    instrument->steady_fields += is_steady;
}

static void note_presence(checker *instrument, bool has_picture)
{
    const bool is_lost = !has_picture && !instrument->is_blank;

    instrument->is_blank = !has_picture;
    instrument->blank_fields = has_picture ? 0 : instrument->blank_fields + 1;
    instrument->picture_fields += has_picture;
    if (is_lost) {
        instrument->absence =
            finding_at(RULE_NO_PICTURE, SEVERITY_ERROR, instrument->look.log->steps);
        instrument->blank_since_field = instrument->judge.fields;
        instrument->steady_fields = 0;
    }
    if (is_lost || checker_sees_no_picture(instrument))
        explain_no_picture(&instrument->look, &instrument->absence);
}

/* A device may stop the CPU for a while, so only a stop that lasts to the end is a fault. */
static void note_progress(checker *instrument)
{
    if (instrument->look.log->cpu_ran)
        instrument->stopped_fields = 0;
    else if (!instrument->stopped_fields++)
        instrument->stoppage = find_stopped_cpu(&instrument->look);
}

static void end_field(checker *instrument)
{
    inspection *look = &instrument->look;

    measure(instrument);
    const bool has_picture = look->measured.mode != TECHNIQUE_NONE;
    const bool new_mode = is_new_mode(instrument);
    const bool stops = program_stops_display(instrument);
    const bool is_regular = has_picture && !new_mode && !stops;

    instrument->calm = is_regular ? instrument->calm + 1 : 0;
    instrument->switched_off = instrument->calm < CALM_FIELDS &&
                               (instrument->switched_off || (stops && look->measured.uses_nmi));
    if (instrument->calm <= CALM_FIELDS)
        look->before = (history){0};
    apply_rules(look);

    judge_pending(instrument, instrument->pending_is_calm && is_regular);
    note_presence(instrument, has_picture);
    note_progress(instrument);
    instrument->has_pending = true;
    instrument->pending_is_calm = instrument->calm >= CALM_FIELDS;
    instrument->pending_figures = look->measured;
    instrument->pending.count = look->sightings.count;
    memcpy(instrument->pending.items, look->sightings.items,
           look->sightings.count * sizeof(finding));
}

static size_t sprint_logger(void *instrument, const sprint *stretch)
{
    return field_logger_sprint(&((checker *)instrument)->logger, stretch);
}

sprinter checker_sprinter(const checker *instrument)
{
    return machine_quick_zx81(instrument->look.desk->machine) ? sprint_logger : NULL;
}

void checker_watch(checker *instrument, const moment *now)
{
    if (field_logger_add(&instrument->logger, now))
        end_field(instrument);
}

bool checker_sees_no_picture(const checker *instrument)
{
    return instrument->blank_fields >= CONVINCING_FIELDS;
}

bool checker_has_enough(const checker *instrument)
{
    return !instrument->is_blank && (instrument->steady_fields >= ENOUGH_STEADY_FIELDS ||
                                     instrument->picture_fields >= ENOUGH_PICTURE_FIELDS);
}

bool checker_has_seen_graphics(const checker *instrument)
{
    const check_result *result = &instrument->result;
    return result->steady_frames > result->frames_in_mode[TECHNIQUE_TEXT];
}

static void add_no_picture(const checker *instrument, finding_list *findings)
{
    finding *fault = findings_append(findings, &instrument->absence);

    if (instrument->switched_off && instrument->result.steady_frames >= TITLE_FIELDS)
        fault->severity = SEVERITY_WARNING;
}

static void add_never_steady(const checker *instrument, finding_list *findings)
{
    finding *fault = findings_add(findings, RULE_NO_PICTURE, SEVERITY_WARNING,
                                  &instrument->logger.steps.current);

    SAY(fault->message, "the display was never left on for long enough to be judged");
    SAY(fault->effect, "the picture flickers");
    SAY(fault->advice, "each FAST, SLOW and PAUSE restarts the frame; use them less often");
}

void checker_findings_so_far(const checker *instrument, finding_list *findings)
{
    verdict_conclude(&instrument->judge, findings);
    findings_keep_causes(findings);
}

void checker_conclude(checker *instrument, check_result *result)
{
    judge_pending(instrument, false);
    if (instrument->is_blank)
        verdict_blame_crash(&instrument->judge, instrument->blank_since_field);

    *result = instrument->result;
    verdict_conclude(&instrument->judge, &result->findings);
    if (instrument->stopped_fields >= CONVINCING_FIELDS)
        findings_append(&result->findings, &instrument->stoppage);
    else if (instrument->is_blank)
        add_no_picture(instrument, &result->findings);
    else if (!result->steady_frames)
        add_never_steady(instrument, &result->findings);
    if (instrument->is_blank && findings_count(&result->findings, SEVERITY_ERROR))
        result->measured = (figures){.frame = instrument->look.measured.frame};
    findings_keep_causes(&result->findings);
}
