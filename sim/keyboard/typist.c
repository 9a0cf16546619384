#include "sim/keyboard/typist.h"

#include "sim/media/system_variables.h"

enum {
    /* BASIC takes a key that two scans in a row see, once five have seen none. */
    HOLD_FRAMES = 3,
    RELEASE_SCANS = 6,
    /* What BASIC's display routine does in a frame by itself. */
    ROUTINE_SCAN_READS = 8,
    ROUTINE_LAST_KEY_READS = 1,
    /* More than a running BASIC program makes; the editor's waiting loop makes hundreds. */
    POLLING_FLAG_READS = 100,
    /* How long to wait for a machine that shows no interest. */
    PATIENCE_FRAMES = 500,
    LONGEST_HOLD_FRAMES = 25,
};

typist typist_start(const key_script *script)
{
    return (typist){.script = script};
}

bool typist_is_done(const typist *hands)
{
    return hands->done == hands->script->count;
}

void typist_watch(typist *hands, const zx_sample *sample)
{
    keyboard_activity *seen = &hands->activity;
    const unsigned address = sample->bus.address.a;

    if (sample->t_state != 1 || !sample->bus.control.clk)
        return;
    if (sample->cycle == ZX_CYCLE_IN && !(address & 1)) {
        seen->port_reads++;
        seen->scan_reads += (address & 0x7F00) != 0x7F00;
    } else if (sample->cycle == ZX_CYCLE_READ) {
        seen->flag_reads += address == SYSVAR_CDFLAG;
        seen->last_key_reads += address == SYSVAR_LAST_K;
    }
    seen->basic_is_scanning |= sample->cycle == ZX_CYCLE_WRITE && address == SYSVAR_DEBOUNCE;
    seen->nmi_seen |= sample->cycle == ZX_CYCLE_NMI;
}

static bool wants_a_key(const keyboard_activity *seen)
{
    /* A program that scans by itself is taken at its word. */
    if (!seen->basic_is_scanning)
        return seen->port_reads > 0;
    /* In FAST, BASIC scans only while it waits. */
    if (!seen->nmi_seen)
        return seen->scan_reads > 0;
    return seen->flag_reads > POLLING_FLAG_READS || seen->scan_reads > ROUTINE_SCAN_READS ||
           seen->last_key_reads > ROUTINE_LAST_KEY_READS;
}

static bool may_press(const typist *hands, const keystroke *stroke, bool wanted)
{
    if (stroke->at_once)
        return !stroke->keys || hands->frames >= RELEASE_SCANS;
    return (wanted && hands->scans >= RELEASE_SCANS) || hands->frames >= PATIENCE_FRAMES;
}

static bool may_release(const typist *hands, const keystroke *stroke)
{
    if (stroke->frames)
        return hands->frames >= stroke->frames;
    return hands->frames >= (hands->heard ? HOLD_FRAMES : LONGEST_HOLD_FRAMES);
}

void typist_end_frame(typist *hands, zx_machine *machine)
{
    const keystroke *stroke = &hands->script->strokes[hands->done];
    const bool wanted = wants_a_key(&hands->activity);

    hands->frames++;
    hands->scans += wanted || hands->activity.scan_reads > 0;
    hands->heard |= wanted;
    hands->activity = (keyboard_activity){0};

    if (hands->holding ? may_release(hands, stroke) : may_press(hands, stroke, wanted)) {
        *hands = (typist){.script = hands->script,
                          .done = hands->done + hands->holding,
                          .holding = !hands->holding};
        zx_machine_set_keys(machine, hands->holding ? stroke->keys : 0);
    }
}
