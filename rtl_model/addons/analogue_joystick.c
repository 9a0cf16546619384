/* Mikro-Gen's A/D board, at 3E80. A write chooses the axis: 0 is down the screen and 1 across. A
 * read gives its 7 bits, and with axis 1 the button in bit 7. The conversion takes no time here. */
#include "rtl_model/addons/device_parts.h"

enum {
    ADDRESS = 0x3E80,
    CENTRE = 0x40,
    FULL_SCALE = 0x7F,
    FIRE = 0x80,
};

/* A digital stick throws it all the way. */
static unsigned position(uint64_t controls, zx_axis axis, uint64_t least, uint64_t most)
{
    if (zx_stick_position(controls, axis))
        return (unsigned)(CENTRE + zx_stick_position(controls, axis));
    return controls & least ? 0 : controls & most ? FULL_SCALE : CENTRE;
}

static unsigned convert(unsigned channel, uint64_t controls)
{
    if (channel == 0)
        return position(controls, ZX_AXIS_Y, ZX_STICK_UP, ZX_STICK_DOWN);
    if (channel == 1)
        return position(controls, ZX_AXIS_X, ZX_STICK_LEFT, ZX_STICK_RIGHT) |
               (controls & ZX_STICK_FIRE ? FIRE : 0);
    return CENTRE;
}

static void drive(const void *channel, const zx_edge_pins *pins, zx_edge_drive *out)
{
    if (is_addressed(pins, ADDRESS, 1) && pins->rfsh_n)
        stand_in_for_rom(pins, out, (uint8_t)convert(*(const uint8_t *)channel, pins->controls));
}

static void clock_edge(void *channel, const zx_edge_pins *pins)
{
    if (is_written(pins, ADDRESS, 1))
        *(uint8_t *)channel = pins->d & 3;
}

static const zx_device_signal signals[] = {{"channel", "of the converter", 2, 0}};
static const zx_device_select selects[] = {{false, 0xFFFF, ADDRESS}};

const zx_device analogue_joystick_device = {DEVICE_OF("mikrogen_adc", uint8_t),
                                            WITH_SIGNALS(signals), WITH_SELECTS(selects),
                                            .drive = drive, .clock = clock_edge};
