/* Timedata's ZXM Sound Box: an AY-3-8912 with a joystick on its port. OUT 9F selects a register,
 * OUT DF writes it and IN BF reads it. */
#include "rtl_model/addons/sound_board.h"
#include "rtl_model/chips/key_matrix.h"

enum {
    SELECT = 0x9F,
    WRITE = 0xDF,
    READ = 0xBF,
    JOYSTICK_REGISTER = 14,
};

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t bits[STICK_SWITCHES] = {0x20, 0x10, 0x08, 0x04, 0x40};
    const ay *chip = state;

    if (!reads_port(pins, 0xFF, READ) || !ay_is_selected(chip))
        return;
    const uint8_t socket = (uint8_t)(0x7F & ~keys_of_stick(pins->controls, bits));
    answer(out, ay_read(chip, chip->selected == JOYSTICK_REGISTER ? socket : 0xFF));
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    sound_board_clock(state, pins, writes_port(pins, 0xFF, SELECT), writes_port(pins, 0xFF, WRITE));
}

static const zx_device_select selects[] = {
    {true, 0xFF, SELECT}, {true, 0xFF, WRITE}, {true, 0xFF, READ}};

const zx_device zxm_device = {SOUND_BOARD("zxm", ay), WITH_SELECTS(selects),
                              .power_on = sound_board_power_on, .drive = drive,
                              .clock = clock_edge};
