#include "sim/check/step.h"

void step_begin(step_follower *follower, const moment *now)
{
    const bool is_nmi = now->sample->cycle == ZX_CYCLE_NMI;

    follower->nmi_on |= is_nmi && follower->has_generator && !follower->has_seen_generator_switch;
    follower->has_current = follower->is_reading = true;
    follower->current = (step){
        .at = spot_of(now),
        .op = instruction_begin(now->sample),
        .nmi_on = follower->nmi_on,
        .in_handler = is_nmi || follower->open_handlers,
    };
}

/* A handler whose return address lay at or below this one's has been left by moving SP. The
 * high byte's own slot goes the same way when the low byte follows it. */
static void note_push(step_follower *follower, uint16_t slot)
{
    uint16_t *slots = follower->return_slots;
    unsigned *open = &follower->open_handlers;

    while (*open && slots[*open - 1] <= slot + 1)
        --*open;
    if (*open < MAX_OPEN_HANDLERS)
        slots[(*open)++] = slot;
}

static void note_read(step_follower *follower, uint16_t address)
{
    for (unsigned i = 0; i < follower->open_handlers; i++) {
        if (follower->return_slots[i] == address)
            follower->open_handlers = i;
    }
}

static void note_port_write(step_follower *follower, uint16_t port)
{
    if ((port & 3) == 3 || !follower->has_generator)
        return;
    follower->nmi_on = !(port & 1);
    follower->has_seen_generator_switch = true;
}

void step_note_transfer(step_follower *follower, const zx_sample *sample)
{
    step *current = &follower->current;
    const uint16_t address = sample->bus.address.a;

    if (!follower->has_current)
        return;
    if (follower->is_reading)
        follower->is_reading = instruction_follow(&current->op, sample);

    /* An acknowledge has two wait states built in, and an I/O cycle has one. */
    switch (sample->cycle) {
    case ZX_CYCLE_INT_ACK:
        current->waits -= 2;
        break;
    case ZX_CYCLE_IN:
        current->waits--;
        break;
    case ZX_CYCLE_OUT:
        current->waits--;
        note_port_write(follower, address);
        break;
    case ZX_CYCLE_READ:
        note_read(follower, address);
        break;
    case ZX_CYCLE_WRITE:
        if (current->op.kind == ZX_CYCLE_NMI)
            note_push(follower, address);
        break;
    default:
        break;
    }
}
