#include "sim/check/verdict.h"

enum {
    MIN_SIGHTINGS = 3,
    /* A program may take this many frames to get all of a new mode in place. */
    SETTLING_FIELDS = 25,
    CRASH_FIELDS = 3,
    RECENT_FIELDS = 6,
    MAX_CAUSES_PER_RULE = 2,
};

/* Its index, which is `count` for a new one. MAX_FINDINGS if there is no room. */
static size_t find_candidate(const finding_list *list, const finding *seen)
{
    unsigned others = 0;

    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].rule == seen->rule && list->items[i].cause == seen->cause)
            return i;
        others += list->items[i].rule == seen->rule;
    }
    return others < MAX_CAUSES_PER_RULE + (rules[seen->rule].explains != 0) ? list->count
                                                                            : MAX_FINDINGS;
}

static void count_sighting(verdict *judge, const finding *seen, bool is_steady)
{
    const size_t index = find_candidate(&judge->candidates, seen);
    if (index == MAX_FINDINGS)
        return;

    finding *kept = &judge->candidates.items[index];
    tally *count = &judge->tallies[index];
    const bool is_new = index == judge->candidates.count;
    if (!is_new && count->last_field == judge->fields && seen->severity <= kept->severity)
        return;

    judge->candidates.count += is_new;
    const bool is_recent = judge->fields - count->last_field <= CRASH_FIELDS;
    /* After a derailment everything goes wrong, so there the first sighting is the one to keep. */
    if (!is_new && is_recent && rule_derails(seen->rule) && seen->severity > kept->severity)
        kept->severity = seen->severity;
    /* A worse sighting starts afresh, and so does one after a doubtful one that came to nothing. */
    if (is_new || seen->severity > kept->severity ||
        (!count->steady_fields && !kept->is_certain && !is_recent)) {
        *kept = *seen;
        *count = (tally){.first_field = judge->fields,
                         .follows_switch = judge->steady_run <= SETTLING_FIELDS};
    } else {
        kept->frames_seen++;
        kept->is_certain |= seen->is_certain;
    }
    count->last_field = judge->fields;
    count->steady_fields += is_steady && seen->severity == kept->severity;
    count->has_varied |= seen->error_clocks != kept->error_clocks;
}

void verdict_add(verdict *judge, const finding_list *sightings, bool is_steady)
{
    bool has_crashed = false;

    judge->fields++;
    judge->steady_run = is_steady ? judge->steady_run + 1 : 0;
    if (is_steady)
        judge->last_steady_field = judge->fields;

    for (const finding *seen = sightings->items; seen < sightings->items + sightings->count;
         seen++) {
        if (is_steady || seen->is_certain || rule_derails(seen->rule))
            count_sighting(judge, seen, is_steady);
        has_crashed |= seen->is_certain && rule_derails(seen->rule);
    }
    if (has_crashed)
        verdict_blame_crash(judge, judge->fields);
}

void verdict_blame_crash(verdict *judge, uint64_t field)
{
    for (size_t i = 0; i < judge->candidates.count; i++) {
        finding *suspect = &judge->candidates.items[i];
        if (rule_derails(suspect->rule) && judge->tallies[i].last_field + CRASH_FIELDS >= field) {
            suspect->is_certain = true;
            suspect->severity = SEVERITY_ERROR;
        }
    }
}

/* False for what was only part of a change of mode. */
static bool weigh(const verdict *judge, const tally *count, finding *fault)
{
    const bool remains = count->last_field + RECENT_FIELDS >= judge->last_steady_field;
    const bool lasted = remains || count->last_field - count->first_field >= SETTLING_FIELDS;
    const bool recurs = count->steady_fields >= MIN_SIGHTINGS ||
                        (remains && count->steady_fields == judge->steady_run);

    if (fault->is_certain)
        return true;
    if (!count->steady_fields || (count->follows_switch && !(lasted && recurs)))
        return false;
    if (fault->severity == SEVERITY_ERROR &&
        (!recurs || (fault->must_hold_still && count->has_varied)))
        fault->severity = SEVERITY_WARNING;
    return true;
}

void verdict_conclude(const verdict *judge, finding_list *result)
{
    result->count = 0;
    for (size_t i = 0; i < judge->candidates.count; i++) {
        finding *fault = &result->items[result->count];
        *fault = judge->candidates.items[i];
        result->count += weigh(judge, &judge->tallies[i], fault);
    }
}
