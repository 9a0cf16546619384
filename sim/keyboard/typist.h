/* Presses a script's keys on the matrix, as fast as the machine takes them.
 *
 * Sinclair BASIC loses a key that is pressed while it is busy, so the typist watches the bus and
 * waits for a frame in which something is asking for a key. */
#ifndef SIM_TYPIST_H
#define SIM_TYPIST_H

#include "sim/keyboard/key_script.h"
#include "sim/keyboard/keyboard_activity.h"
#include "sim/machine/moment.h"

typedef struct typist {
    const key_script *script;
    size_t done;
    bool holding;
    bool went_to_editor;     /* the latest key */
    unsigned frames;         /* since the last press or release */
    unsigned scanned_frames; /* in a row, among those */
    bool sees_interrupt;
    bool heard;
    keyboard_activity before;
    keyboard_activity activity;
} typist;

typist typist_start(const key_script *script);

static inline bool typist_is_done(const typist *hands)
{
    return hands->done == hands->script->count;
}

/* While the machine is at its tape, it only lets go of the key that it holds. */
static inline bool typist_is_active(const typist *hands, bool is_at_tape)
{
    return !typist_is_done(hands) && (hands->holding || !is_at_tape);
}

/* Call it for every edge while it is active. */
void typist_watch(typist *hands, const moment *now, zx_machine *machine);

/* Whether typist_sprint can stand in for that. */
bool typist_can_sprint(const typist *hands, zx_machine *machine);

/* A sprinter, with the typist for its context. */
size_t typist_sprint(void *context, const sprint *stretch);

#endif
