/* Joysticks with a port of their own. A closed switch reads low, but for Kempston's. */
#include "rtl_model/addons/device_parts.h"
#include "rtl_model/chips/key_matrix.h"

enum {
    ZEBRA_PORT = 0x1D,
    MIKRO_GEN_PORT = 0xDF,
    KEMPSTON_LINES = 0xE0, /* all low */
};

static void drive_zebra(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t bits[STICK_SWITCHES] = {0x01, 0x02, 0x04, 0x08, 0x10};

    (void)state;
    if (reads_port(pins, 0xFF, ZEBRA_PORT))
        answer(out, (uint8_t)~keys_of_stick(pins->controls, bits));
}

static void drive_mikro_gen(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t bits[STICK_SWITCHES] = {0x01, 0x02, 0x08, 0x04, 0x10};

    (void)state;
    if (reads_port(pins, 0xFF, MIKRO_GEN_PORT))
        answer(out, (uint8_t)~keys_of_stick(pins->controls, bits));
}

static void drive_kempston(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t bits[STICK_SWITCHES] = {0x08, 0x04, 0x02, 0x01, 0x10};

    (void)state;
    if (reads_port(pins, KEMPSTON_LINES, 0))
        answer(out, (uint8_t)keys_of_stick(pins->controls, bits));
}

static const zx_device_select kempston_selects[] = {{true, KEMPSTON_LINES, 0}};
static const zx_device_select zebra_selects[] = {{true, 0xFF, ZEBRA_PORT}};
static const zx_device_select mikro_gen_selects[] = {{true, 0xFF, MIKRO_GEN_PORT}};

const zx_device zebra_joystick_device = {DEVICE_OF("zebra", char), WITH_SELECTS(zebra_selects),
                                         .drive = drive_zebra};
const zx_device mikro_gen_joystick_device = {
    DEVICE_OF("mikrogen", char), WITH_SELECTS(mikro_gen_selects), .drive = drive_mikro_gen};
const zx_device kempston_joystick_device = {
    DEVICE_OF("kempston", char), WITH_SELECTS(kempston_selects), .drive = drive_kempston};
