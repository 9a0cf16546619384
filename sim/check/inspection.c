#include "sim/check/inspection.h"

#include <stdio.h>

finding *sight_at_cell(inspection *look, rule_id id, severity level, const cell *character)
{
    finding *fault = findings_add(&look->sightings, id, level, &look->log->steps[character->step]);

    fault->at = character->at;
    return fault;
}

bool has_sighted_error(const inspection *look, rule_set among)
{
    for (size_t i = 0; i < look->sightings.count; i++) {
        const finding *fault = &look->sightings.items[i];
        if (fault->severity == SEVERITY_ERROR && among & RULE_BIT(fault->rule))
            return true;
    }
    return false;
}

phrase name_address(const inspection *look, uint16_t address)
{
    const symbol_text label = symbols_describe(look->symbols, address);
    phrase name;

    if (*label.text)
        snprintf(name.text, sizeof name.text, "%s (%04X)", label.text, address);
    else
        snprintf(name.text, sizeof name.text, "%04X", address);
    return name;
}

phrase name_step(const inspection *look, const step *done)
{
    char mnemonic[INSTRUCTION_TEXT_BYTES];
    phrase name;

    instruction_describe(&done->op, mnemonic);
    snprintf(name.text, sizeof name.text, "%s at %.120s", mnemonic,
             name_address(look, done->op.address).text);
    return name;
}

const step *step_before(const field *log, const step *from, bool (*test)(const step *))
{
    while (from > log->steps) {
        if (test(--from))
            return from;
    }
    return NULL;
}
