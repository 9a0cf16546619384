/* The rules of `check`. Each has a section in docs/rules.md under its name. */
#ifndef SIM_RULE_H
#define SIM_RULE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum severity {
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
} severity;

const char *severity_name(severity level);

typedef enum rule_id {
    RULE_LINE_LENGTH,
    RULE_FIRST_PIXEL,
    RULE_UNDER_SYNC,
    RULE_OFF_SCREEN,
    RULE_HSYNC_MOVED,
    RULE_HSYNC_DOUBLED,
    RULE_HSYNC_MISSING,
    RULE_HSYNC_WIDTH,
    RULE_VSYNC_LENGTH,
    RULE_FRAME_LENGTH,
    RULE_FRAME_UNSTEADY,
    RULE_R_WRAP,
    RULE_REFRESH_UNANSWERED,
    RULE_REFRESH_MIRROR,
    RULE_REFRESH_CLASH,
    RULE_WRONG_SIDE,
    RULE_CHR128,
    RULE_BUS_CLASH,
    RULE_FLOATING_READ,
    RULE_STALE_ROW,
    RULE_NMI_IN_PICTURE,
    RULE_STRAY_INT,
    RULE_BIT_6_OPCODE,
    RULE_CODE_AS_NOP,
    RULE_MISSING_RAM,
    RULE_ROW_COUNTER,
    RULE_TEARING,
    RULE_SNOW,
    RULE_RESTART,
    RULE_CPU_STOPPED,
    RULE_NO_PICTURE,
    RULE_PICTURE_DIFFERS,
    RULE_SLACK,
    RULE_COUNT
} rule_id;

typedef uint64_t rule_set;
#define RULE_BIT(id) ((rule_set)1 << (id))

typedef struct rule {
    const char *name;
    const char *meaning;
    severity worst;
    /* The rules that its fault trips as well, and that are then not reported. */
    rule_set explains;
} rule;

extern const rule rules[RULE_COUNT];

/* RULE_COUNT if there is no such rule. */
rule_id rule_find(const char *name);

/* True if its fault can send the CPU astray, and so can be the cause of anything after it. */
static inline bool rule_derails(rule_id id)
{
    return rules[id].explains & RULE_BIT(RULE_NO_PICTURE);
}

#endif
