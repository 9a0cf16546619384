/* Quicksilva's sound board: an AY-3-8910 in memory. A write to 7FFF selects a register, which is
 * then at 7FFE. The RAM there takes the writes too. */
#include "rtl_model/addons/sound_board.h"

enum {
    DATA = 0x7FFE,
    SELECT = 0x7FFF,
    CLOCK_HZ = 1789770,
};

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ay_power_on(state, CLOCK_HZ, setup->edge_rate, setup->outlet);
    return NULL;
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    if (is_addressed(pins, DATA, 1) && !pins->rd_n && ay_is_selected(state))
        stand_in_for_ram(pins, out, ay_read(state, 0xFF));
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    sound_board_clock(state, pins, is_written(pins, SELECT, 1), is_written(pins, DATA, 1));
}

static const zx_device_select selects[] = {{false, 0xFFFE, DATA}};

const zx_device qs_sound_device = {SOUND_BOARD("qs_sound", ay), WITH_SELECTS(selects),
                                   .power_on = power_on, .drive = drive, .clock = clock_edge};
