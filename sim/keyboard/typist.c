#include "sim/keyboard/typist.h"

#include "sim/machine/state.h"

enum {
    HOLD_FRAMES = 3,
    RELEASE_FRAMES = 5,
    /* Long enough for a debounce count that cannot be seen. */
    SETTLING_SCANS = 6,
    /* How long to wait for a machine that shows no interest. */
    PATIENCE_FRAMES = 500,
    LONGEST_HOLD_FRAMES = 25,
};

typist typist_start(const key_script *script)
{
    return (typist){.script = script};
}

static key_listener find_listener(const typist *hands, const zx_machine *machine)
{
    const dialect *basic = hands->script->basic;
    const key_listener listener = keyboard_listener(basic, &hands->before, &hands->activity);

    /* Checking the syntax of INKEY$ scans the keyboard too. */
    const bool checking_syntax =
        hands->went_to_editor && !(zx_machine_peek(machine, basic->flags_address) & FLAGS_RUNNING);
    return listener == LISTENER_PROGRAM && checking_syntax ? LISTENER_NONE : listener;
}

static bool may_press(const typist *hands, const keystroke *stroke, key_listener listener,
                      const zx_machine *machine)
{
    if (!stroke->keys || hands->frames >= PATIENCE_FRAMES)
        return true;
    if (hands->frames < RELEASE_FRAMES)
        return false;
    return stroke->at_once || listener == LISTENER_PROGRAM ||
           hands->scanned_frames >= SETTLING_SCANS ||
           (listener == LISTENER_EDITOR && zx_machine_peek(machine, SYSVAR_DEBOUNCE) == 0);
}

static bool may_release(const typist *hands, const keystroke *stroke, bool ends_frame)
{
    if (stroke->frames)
        return hands->frames >= stroke->frames;
    /* Letting go at once keeps the NEWLINE after RUN from the program's INKEY$. */
    if (hands->went_to_editor && hands->activity.debounce_restarted)
        return true;
    return ends_frame && hands->frames >= (hands->heard ? HOLD_FRAMES : LONGEST_HOLD_FRAMES);
}

static void hold(typist *hands, bool holding, zx_machine *machine)
{
    zx_machine_set_controls(machine, holding ? hands->script->strokes[hands->done].keys : 0);
    hands->done += !holding;
    hands->holding = holding;
    hands->frames = hands->scanned_frames = 0;
    hands->heard = false;
}

/* The TV's frame ends in the middle of an interrupt's scan, which would then miss a SHIFT. */
static bool is_time_to_move(typist *hands, const moment *now)
{
    const bool was_interrupting = hands->sees_interrupt;

    hands->sees_interrupt = !now->sample->bus.control.int_n;
    return hands->script->basic->habit == KEYS_UNDER_INTERRUPT
               ? hands->sees_interrupt && !was_interrupting
               : now->ends_frame;
}

void typist_watch(typist *hands, const moment *now, zx_machine *machine)
{
    const keystroke *stroke = &hands->script->strokes[hands->done];
    const bool ends_frame = is_time_to_move(hands, now);

    keyboard_activity_watch(&hands->activity, hands->script->basic, now->sample);
    const key_listener listener = ends_frame ? find_listener(hands, machine) : LISTENER_NONE;
    hands->frames += ends_frame;
    if (ends_frame)
        hands->scanned_frames = listener == LISTENER_SCANNER ? hands->scanned_frames + 1 : 0;
    hands->heard |= listener != LISTENER_NONE;

    if (hands->holding && may_release(hands, stroke, ends_frame)) {
        hold(hands, false, machine);
    } else if (!hands->holding && ends_frame && may_press(hands, stroke, listener, machine)) {
        hands->went_to_editor = listener == LISTENER_EDITOR;
        hold(hands, true, machine);
    }

    if (ends_frame) {
        hands->before = hands->activity;
        hands->activity = (keyboard_activity){0};
    }
}

bool typist_can_sprint(const typist *hands, zx_machine *machine)
{
    return hands->script->basic->habit != KEYS_UNDER_INTERRUPT && machine_quick_zx81(machine);
}

size_t typist_sprint(void *context, const sprint *stretch)
{
    typist *hands = context;
    return keyboard_activity_sprint(&hands->activity, hands->script->basic, stretch);
}
