/* tearing: the beam passes through a bitmap that is partly written. */
#include "sim/check/inspection.h"

enum {
    /* Writes this near to both ends of the picture are one job that the picture interrupted. */
    NEAR_CLOCKS = 4 * LINE_CLOCKS
};

static bool is_bitmap(const display_line *line)
{
    return line->technique == TECHNIQUE_WRX || line->technique == TECHNIQUE_PSEUDO;
}

static void mark_cells(inspection *look, bool shown)
{
    EACH_LINE (line, look) {
        for (const cell *next = line->cells; is_bitmap(line) && next <= last_cell(line); next++) {
            const uint16_t address =
                line->technique == TECHNIQUE_WRX ? next->refresh : next->address;
            look->shown_by[home_of(&look->map, address)] =
                shown ? (uint32_t)(next - look->log->cells) + 1 : 0;
        }
    }
}

static void report(inspection *look, const memory_write *write, const cell *shown)
{
    const step *done = &look->log->steps[write->step];
    finding *fault = findings_add(&look->sightings, RULE_TEARING, SEVERITY_NOTE, done);

    SAY(fault->message, "%s changes %s after line %u has shown it, in the midst of drawing",
        name_step(look, done).text, name_address(look, write->address).text, shown->at.line);
    SAY(fault->effect, "for one frame the picture is part old and part new");
    SAY(fault->advice,
        "start drawing as the picture ends, or draw in a second bitmap and swap them");
}

static void find_tear(inspection *look)
{
    const field *log = look->log;
    const uint64_t top = log->cells->at.edge;
    const uint64_t bottom = log->cells[log->cell_count - 1].at.edge;
    bool was_drawing = false;

    for (const memory_write *write = log->writes; write < log->writes + log->write_count; write++) {
        const uint32_t mark = look->shown_by[home_of(&look->map, write->address)];
        if (!mark)
            continue;
        const cell *shown = &log->cells[mark - 1];
        const uint64_t edge = log->steps[write->step].at.edge;
        const bool changes = write->value != shown->pattern && write->value != shown->code;

        if (edge < top) {
            was_drawing = clocks_between(edge, top) < NEAR_CLOCKS;
        } else if (edge > shown->at.edge && changes &&
                   (edge < bottom || (was_drawing && clocks_between(bottom, edge) < NEAR_CLOCKS))) {
            report(look, write, shown);
            return;
        }
    }
}

void inspect_tearing(inspection *look)
{
    if (!look->log->cell_count)
        return;
    mark_cells(look, true);
    find_tear(look);
    mark_cells(look, false);
}
