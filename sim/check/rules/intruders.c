/* bit6-opcode. Drivers put such opcodes among their characters on purpose, so one is at fault only
 * if it accounts for what has gone wrong. */
#include "sim/check/inspection.h"

#include <stdlib.h>

static int excess_clocks(const step *done)
{
    char unused[INSTRUCTION_TEXT_BYTES];
    return (int)done->clocks -
           CHARACTER_CLOCKS * (int)disassemble(done->op.bytes, done->op.address, unused);
}

static bool is_framing(const step *done)
{
    const uint8_t opcode = done->op.bytes[0];
    return opcode == 0xED || step_is_halt(done) || !(done[1].op.address & ECHO);
}

/* The first that takes more or less than 4 T a byte, and by how much they all do. */
static const step *find_among_characters(const inspection *look, const display_line *line,
                                         int *excess)
{
    const step *found = NULL;

    for (const step *done = first_step(look, line); done < last_step(look, line); done++) {
        if (step_runs_in_echo(done) && !step_is_halt(done) && excess_clocks(done)) {
            found = found ? found : done;
            *excess += excess_clocks(done);
        }
    }
    return found;
}

/* One in the last character's place that accounts for the next line's slip. */
static const step *find_after_characters(const inspection *look, const display_line *line)
{
    const step *last = last_step(look, line);
    const int error = line[1].slip;

    if (step_runs_in_echo(last + 1) && !is_framing(last + 1) && excess_clocks(last + 1) == error)
        return last + 1;

    /* A jump or return that cuts the line short. */
    const bool is_cut =
        line->spacing == 1 && line[-1].cell_count == line[1].cell_count &&
        error == CHARACTER_CLOCKS * ((int)line->cell_count - (int)line[1].cell_count);
    return is_cut && error < 0 && step_runs_in_echo(last + 1) ? last + 1 : NULL;
}

/* One in the first character's place, where it delays the first pixel. */
static const step *find_before_characters(const inspection *look, const display_line *line)
{
    const step *before = first_step(look, line) - 1;
    const bool is_short = line->cell_count < line[-1].cell_count;

    return is_short && step_runs_in_echo(before) && !is_framing(before) &&
                   line->slip == (int)before->clocks && excess_clocks(before)
               ? before
               : NULL;
}

static void report(inspection *look, const step *intruder, int error, bool resynced)
{
    finding *fault = findings_add(&look->sightings, RULE_BIT_6_OPCODE, SEVERITY_ERROR, intruder);

    fault->cause = fault->pc;
    set_error_clocks(fault, error);
    SAY(fault->message, "%s is executed in a display line, which makes the line %d T too %s",
        name_step(look, intruder).text, abs(error), error > 0 ? "long" : "short");
    SAY(fault->effect, "the line has a gap, and %s by %d pixels",
        resynced ? "the picture bends there" : "what follows is displaced", 2 * abs(error));
    SAY(fault->advice,
        "the byte %02X has bit 6 set, so the ULA lets it through; use codes 00-3F and 80-BF",
        intruder->op.bytes[0]);
}

void inspect_intruders(inspection *look)
{
    /* Where INT ends the line, the opcode may also spoil the registers that time the next. */
    const bool lost_count =
        has_sighted_error(look, RULE_BIT(RULE_STRAY_INT) | RULE_BIT(RULE_RESTART));

    EACH_LINE (line, look) {
        const bool has_next =
            line + 1 < look->shown.lines + look->shown.count && line_continues(line + 1);
        int error = 0;
        const step *intruder = find_among_characters(look, line, &error);

        if (intruder && !(has_next && error == line[1].slip) &&
            !(lost_count && line->technique != TECHNIQUE_WRX))
            intruder = NULL;
        if (!intruder && line_continues(line) && line->slip) {
            intruder = find_before_characters(look, line);
            error = intruder ? excess_clocks(intruder) : 0;
        }
        if (!intruder && has_next && line[1].slip) {
            error = line[1].slip;
            intruder = find_after_characters(look, line);
        }
        if (intruder && error) {
            report(look, intruder, error, line->ends_on_int);
            return;
        }
    }
}
