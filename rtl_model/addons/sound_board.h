/* What the boards around an AY have in common. The chip is the first field of their state. */
#ifndef RTL_MODEL_SOUND_BOARD_H
#define RTL_MODEL_SOUND_BOARD_H

#include "rtl_model/addons/device_parts.h"
#include "rtl_model/chips/ay.h"

static const zx_device_signal ay_signals[] = {
    {"selected", "the register", 8, offsetof(ay, selected)},
    {"a", "channel A's level", 4, offsetof(ay, levels[0])},
    {"b", "channel B's", 4, offsetof(ay, levels[1])},
    {"c", "channel C's", 4, offsetof(ay, levels[2])},
};

#define SOUND_BOARD(label, type)                                                                   \
    DEVICE_OF(label, type), WITH_SIGNALS(ay_signals), .outputs = 1 << ZX_OUTPUT_SOUND

/* From half of the CPU's clock. */
static inline const char *sound_board_power_on(void *state, const zx_device_setup *setup)
{
    ay_power_on(state, setup->edge_rate / 4, setup->edge_rate, setup->outlet);
    return NULL;
}

static inline void sound_board_clock(ay *chip, const zx_edge_pins *pins, bool selects, bool writes)
{
    ay_catch_up(chip, pins->edge);
    if (selects)
        ay_select(chip, pins->d);
    if (writes)
        ay_write(chip, pins->d, pins->edge);
}

#endif
