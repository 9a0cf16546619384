#include "sim/keyboard/keyboard_activity.h"

enum {
    /* More than a running BASIC program makes; the editor's waiting loop makes hundreds. */
    POLLING_FLAG_READS = 100,
    /* An interrupt routine reads each row once, or twice if it straddles two frames. */
    INTERRUPT_SCANS = 2 * 8,
};

/* Printing reads the flags as often as waiting does. */
static bool awaits_interrupts_key(const keyboard_activity *seen)
{
    return (seen->flag_reads > POLLING_FLAG_READS && !seen->drew) ||
           seen->scans > INTERRUPT_SCANS || seen->last_key_read || seen->halted;
}

key_listener keyboard_listener(const dialect *basic, const keyboard_activity *before,
                               const keyboard_activity *seen)
{
    if (basic->habit != KEYS_IN_VSYNC)
        return before->scans && seen->scans &&
                       (basic->habit == KEYS_WHILE_WAITING || awaits_interrupts_key(seen))
                   ? LISTENER_SCANNER
                   : LISTENER_NONE;
    /* A program that scans by itself is taken at its word. */
    if (!before->basic_is_active && !seen->basic_is_active)
        return before->port_reads && seen->port_reads ? LISTENER_PROGRAM : LISTENER_NONE;
    /* In FAST, BASIC scans only while it waits, or for INKEY$. */
    if (!before->nmi_seen && !seen->nmi_seen && before->scans && seen->scans)
        return seen->debounce_restarted ? LISTENER_PROGRAM : LISTENER_EDITOR;
    if (seen->flag_reads > POLLING_FLAG_READS)
        return LISTENER_EDITOR;
    return seen->scans && seen->program_looked ? LISTENER_PROGRAM : LISTENER_NONE;
}
