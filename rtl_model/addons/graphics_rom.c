/* dk'tronics' graphics ROM, and Kayde's copy of it: 4K at 2000, on a board in the ROM's socket.
 * It sees A8'-A0', so I = 20, 22 and so on choose among its character sets. */
#include "rtl_model/addons/device_parts.h"

enum {
    START = 0x2000,
    BYTES = 0x1000,
};

typedef struct graphics_rom {
    uint8_t cell[BYTES];
} graphics_rom;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    return copy_rom(setup, ((graphics_rom *)state)->cell, BYTES);
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    if (is_addressed(pins, START, BYTES))
        stand_beside_rom(pins, out, ((const graphics_rom *)state)->cell[pins->rom_a % BYTES]);
}

static const zx_device_select selects[] = {{false, 0xF000, START}};

const zx_device dktronics_device = {DEVICE_OF("dktronics", graphics_rom), WITH_SELECTS(selects),
                                    .power_on = power_on, .drive = drive, .is_wired_inside = true};
const zx_device kayde_device = {DEVICE_OF("kayde", graphics_rom), WITH_SELECTS(selects),
                                .power_on = power_on, .drive = drive, .is_wired_inside = true};
