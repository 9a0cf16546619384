/* Tells from the bus traffic whether anything on the machine is asking for a key. */
#ifndef SIM_KEYBOARD_ACTIVITY_H
#define SIM_KEYBOARD_ACTIVITY_H

#include "rtl_model/inline.h"
#include "sim/basic/dialect.h"
#include "sim/basic/system_variables.h"
#include "sim/machine/moment.h"

/* Start each frame from zero. */
typedef struct keyboard_activity {
    unsigned port_reads;
    unsigned flag_reads;
    unsigned scans; /* of rows other than the one with BREAK */
    bool last_key_read;
    bool halted;
    bool drew;
    bool program_looked;
    bool basic_is_active;
    bool debounce_restarted; /* BASIC took a key, or ran a line */
    bool nmi_seen;
} keyboard_activity;

typedef enum key_listener {
    LISTENER_NONE,
    LISTENER_EDITOR,  /* takes a key only once its debounce count has run down */
    LISTENER_PROGRAM, /* reads the keys as they are */
    LISTENER_SCANNER, /* may be either */
} key_listener;

enum {
    ROWS_WITHOUT_BREAK = 0x7F00
};

PER_EDGE void keyboard_activity_watch(keyboard_activity *seen, const dialect *basic,
                                      const zx_sample *sample)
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

/* The same for a stretch of edges, as a sprinter for machine_quick_zx81. It stops before BASIC's
 * debounce count is written, since a typist may act on that at once. */
size_t keyboard_activity_sprint(keyboard_activity *seen, const dialect *basic,
                                const sprint *stretch);

/* It takes two frames in a row, because a scan straddles the end of a frame. */
key_listener keyboard_listener(const dialect *basic, const keyboard_activity *before,
                               const keyboard_activity *seen);

#endif
