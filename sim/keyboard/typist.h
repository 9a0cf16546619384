/* Presses a script's keys on the matrix, as fast as the machine takes them.
 *
 * Sinclair BASIC loses a key that is pressed while it is busy, so the typist watches the bus and
 * waits for a frame in which something is asking for a key. */
#ifndef SIM_TYPIST_H
#define SIM_TYPIST_H

#include "sim/keyboard/key_script.h"

/* What the bus showed during one frame. */
typedef struct keyboard_activity {
    unsigned port_reads;
    unsigned scan_reads; /* of any row but the one with BREAK */
    unsigned flag_reads;
    unsigned last_key_reads;
    bool basic_is_scanning;
    bool nmi_seen;
} keyboard_activity;

typedef struct typist {
    const key_script *script;
    size_t done;
    bool holding;
    unsigned frames; /* since the last press or release */
    unsigned scans;
    bool heard;
    keyboard_activity activity;
} typist;

typist typist_start(const key_script *script);
bool typist_is_done(const typist *hands);

/* Call these for every edge, and at the end of every frame, until it is done. */
void typist_watch(typist *hands, const zx_sample *sample);
void typist_end_frame(typist *hands, zx_machine *machine);

#endif
