#include "sim/keyboard/typist.h"

#include "sim/media/system_variables.h"

enum {
    /* BASIC takes a key that two scans in a row see, once five have seen none. */
    HOLD_FRAMES = 3,
    RELEASE_SCANS = 6,
    /* How long to wait for a machine that shows no interest. */
    PATIENCE_FRAMES = 500,
    LONGEST_HOLD_FRAMES = 25,
};

typist typist_start(const key_script *script)
{
    return (typist){.script = script};
}

static bool may_press(const typist *hands, const keystroke *stroke, key_listener listener)
{
    if (!stroke->keys)
        return true;
    if (stroke->at_once || listener == LISTENER_PROGRAM)
        return hands->frames >= RELEASE_SCANS;
    return (listener == LISTENER_EDITOR && hands->scans >= RELEASE_SCANS) ||
           hands->frames >= PATIENCE_FRAMES;
}

static bool may_release(const typist *hands, const keystroke *stroke)
{
    if (stroke->frames)
        return hands->frames >= stroke->frames;
    return hands->frames >= (hands->heard ? HOLD_FRAMES : LONGEST_HOLD_FRAMES);
}

static void move_hands(typist *hands, zx_machine *machine)
{
    zx_machine_set_keys(machine, hands->holding ? 0 : hands->script->strokes[hands->done].keys);
    hands->done += hands->holding;
    hands->holding = !hands->holding;
    hands->frames = hands->scans = 0;
    hands->heard = false;
}

static void end_frame(typist *hands, zx_machine *machine)
{
    const keystroke *stroke = &hands->script->strokes[hands->done];
    keyboard_activity *seen = &hands->activity;

    /* Checking the syntax of INKEY$ scans the keyboard too. */
    if (!(zx_machine_peek(machine, SYSVAR_FLAGS) & FLAGS_RUNNING))
        seen->program_looked = false;
    const key_listener listener = keyboard_listener(&hands->before, seen);

    hands->frames++;
    hands->scans = seen->debounce_restarted ? 0 : hands->scans + seen->scanned;
    hands->heard |= listener != LISTENER_NONE;
    hands->before = *seen;
    hands->activity = (keyboard_activity){0};

    if (hands->holding ? may_release(hands, stroke) : may_press(hands, stroke, listener)) {
        hands->held_for_editor = !hands->holding && !stroke->frames && listener == LISTENER_EDITOR;
        move_hands(hands, machine);
    }
}

void typist_watch(typist *hands, const moment *now, zx_machine *machine)
{
    keyboard_activity_watch(&hands->activity, now->sample);
    if (now->ends_frame) {
        end_frame(hands, machine);
    } else if (hands->held_for_editor && hands->activity.debounce_restarted) {
        /* Letting go at once keeps the NEWLINE after RUN from the program's INKEY$. */
        hands->held_for_editor = false;
        move_hands(hands, machine);
    }
}
