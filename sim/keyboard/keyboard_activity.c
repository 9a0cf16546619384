#include "sim/keyboard/keyboard_activity.h"

#include "sim/basic/system_variables.h"

enum {
    /* More than a running BASIC program makes; the editor's waiting loop makes hundreds. */
    POLLING_FLAG_READS = 100,
    ROWS_WITHOUT_BREAK = 0x7F00,
    /* An interrupt routine reads each row once, or twice if it straddles two frames. */
    INTERRUPT_SCANS = 2 * 8,
};

void keyboard_activity_watch(keyboard_activity *seen, const dialect *basic, const zx_sample *sample)
{
    if (sample->t_state != 3 || !sample->bus.control.clk || sample->is_held)
        return;

    const unsigned address = sample->bus.address.a;
    const bool reads_port = sample->cycle == ZX_CYCLE_IN && !(address & 1);
    const bool scans = reads_port && (address & ROWS_WITHOUT_BREAK) != ROWS_WITHOUT_BREAK;
    const bool reads = sample->cycle == ZX_CYCLE_READ;

    seen->port_reads += reads_port;
    seen->flag_reads += reads && address == basic->polled_address;
    seen->scans += scans;
    seen->last_key_read |= reads && address == basic->last_key_address;
    seen->halted |= sample->cycle == ZX_CYCLE_HALT;
    /* The display routine does both of these too, but only during VSYNC. */
    seen->program_looked |=
        (scans || (reads && address == basic->last_key_address)) && sample->video != ZX_VIDEO_SYNC;
    if (sample->cycle == ZX_CYCLE_WRITE && address == SYSVAR_DEBOUNCE) {
        seen->basic_is_active = true;
        seen->debounce_restarted |= sample->bus.data.d == basic->debounce_start;
    }
    seen->drew |= sample->cycle == ZX_CYCLE_WRITE && address - RAM_START < basic->bitmap_bytes;
    seen->nmi_seen |= sample->cycle == ZX_CYCLE_NMI;
}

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
