#include "sim/keyboard/keyboard_activity.h"

#include "sim/media/system_variables.h"

enum {
    /* More than a running BASIC program makes; the editor's waiting loop makes hundreds. */
    POLLING_FLAG_READS = 100,
    ROWS_WITHOUT_BREAK = 0x7F00,
};

void keyboard_activity_watch(keyboard_activity *seen, const dialect *basic, const zx_sample *sample)
{
    if (sample->t_state != 3 || !sample->bus.control.clk)
        return;

    const unsigned address = sample->bus.address.a;
    const bool reads_port = sample->cycle == ZX_CYCLE_IN && !(address & 1);
    const bool scans = reads_port && (address & ROWS_WITHOUT_BREAK) != ROWS_WITHOUT_BREAK;
    const bool reads = sample->cycle == ZX_CYCLE_READ;

    seen->port_reads += reads_port;
    seen->flag_reads += reads && address == SYSVAR_CDFLAG;
    seen->scanned |= scans;
    /* The display routine does both of these too, but only during VSYNC. */
    seen->program_looked |=
        (scans || (reads && address == SYSVAR_LAST_K)) && sample->video != ZX_VIDEO_SYNC;
    if (sample->cycle == ZX_CYCLE_WRITE && address == SYSVAR_DEBOUNCE) {
        seen->basic_is_active = true;
        seen->debounce_restarted |= sample->bus.data.d == basic->debounce_start;
    }
    seen->nmi_seen |= sample->cycle == ZX_CYCLE_NMI;
}

key_listener keyboard_listener(const dialect *basic, const keyboard_activity *before,
                               const keyboard_activity *seen)
{
    if (!basic->flags_address)
        return before->scanned && seen->scanned ? LISTENER_SCANNER : LISTENER_NONE;
    /* A program that scans by itself is taken at its word. */
    if (!before->basic_is_active && !seen->basic_is_active)
        return before->port_reads && seen->port_reads ? LISTENER_PROGRAM : LISTENER_NONE;
    /* In FAST, BASIC scans only while it waits, or for INKEY$. */
    if (!before->nmi_seen && !seen->nmi_seen && before->scanned && seen->scanned)
        return seen->debounce_restarted ? LISTENER_PROGRAM : LISTENER_EDITOR;
    if (seen->flag_reads > POLLING_FLAG_READS)
        return LISTENER_EDITOR;
    return seen->scanned && seen->program_looked ? LISTENER_PROGRAM : LISTENER_NONE;
}
