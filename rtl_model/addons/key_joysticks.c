/* Joysticks whose switches join an address line to a column of the keyboard, as keys do. */
#include "rtl_model/addons/device_parts.h"
#include "rtl_model/chips/key_matrix.h"

static uint8_t columns_pulled(const zx_edge_pins *pins, const uint64_t keys[STICK_SWITCHES])
{
    uint64_t closed = keys_of_stick(pins->controls, keys);
    unsigned columns = 0;

    for (unsigned line = A8; closed && reads_port(pins, 1, 0);
         line <<= 1, closed >>= KEY_MATRIX_COLUMNS)
        columns |= pins->a & line ? 0 : closed & 0x1F;
    return (uint8_t)columns;
}

/* All on the row of A12: up is 7, down 6, left 9, right 8 and fire 0. */
static void drive_row(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t keys[] = {ZX_KEY(4, 3), ZX_KEY(4, 4), ZX_KEY(4, 1), ZX_KEY(4, 2),
                                    ZX_KEY(4, 0)};

    (void)state;
    out->keys = columns_pulled(pins, keys);
}

/* The cursor keys, 5 to 8, and 0. */
static void drive_agf(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t keys[] = {ZX_KEY(4, 3), ZX_KEY(4, 4), ZX_KEY(3, 4), ZX_KEY(4, 2),
                                    ZX_KEY(4, 0)};

    (void)state;
    out->keys = columns_pulled(pins, keys);
}

/* A Spectrum's Interface 2 has left, right, down, up and fire on 6 to 0, and on 1 to 5. */
const uint64_t sinclair_stick_keys[] = {ZX_KEY(4, 1), ZX_KEY(4, 2), ZX_KEY(4, 4), ZX_KEY(4, 3),
                                        ZX_KEY(4, 0)};

static void drive_sinclair_1(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    (void)state;
    out->keys = columns_pulled(pins, sinclair_stick_keys);
}

static void drive_sinclair_2(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    static const uint64_t keys[] = {ZX_KEY(3, 3), ZX_KEY(3, 2), ZX_KEY(3, 0), ZX_KEY(3, 1),
                                    ZX_KEY(3, 4)};

    (void)state;
    out->keys = columns_pulled(pins, keys);
}

static const zx_device_select selects[] = {{true, 1, 0}};

const zx_device row_joystick_device = {DEVICE_OF("row_joystick", char), WITH_SELECTS(selects),
                                       .drive = drive_row, .is_wired_inside = true};
const zx_device agf_joystick_device = {DEVICE_OF("agf", char), WITH_SELECTS(selects),
                                       .drive = drive_agf, .is_wired_inside = true};
const zx_device sinclair_1_joystick_device = {DEVICE_OF("sinclair1", char), WITH_SELECTS(selects),
                                              .drive = drive_sinclair_1, .is_wired_inside = true};
const zx_device sinclair_2_joystick_device = {DEVICE_OF("sinclair2", char), WITH_SELECTS(selects),
                                              .drive = drive_sinclair_2, .is_wired_inside = true};
