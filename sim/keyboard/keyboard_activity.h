/* Tells from the bus traffic whether anything on the machine is asking for a key. */
#ifndef SIM_KEYBOARD_ACTIVITY_H
#define SIM_KEYBOARD_ACTIVITY_H

#include "sim/basic/dialect.h"
#include "zx81sim/probe.h"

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

void keyboard_activity_watch(keyboard_activity *seen, const dialect *basic,
                             const zx_sample *sample);

/* It takes two frames in a row, because a scan straddles the end of a frame. */
key_listener keyboard_listener(const dialect *basic, const keyboard_activity *before,
                               const keyboard_activity *seen);

#endif
