/* The period add-ons. Each is a zx_device, as a user's plug-in is. */
#ifndef RTL_MODEL_DEVICES_H
#define RTL_MODEL_DEVICES_H

#include "zx81sim/device.h"

extern const zx_device dktronics_device, kayde_device, dk_ram_device, pseudo_rom_device,
    qs_characters_device, qs_hires_device, memotech_hrg_device, g007_device, chroma_device,
    lambda_colour_device, zon_x81_device, zon_x_device, qs_sound_device, zxm_device,
    sync_sound_device, zx_printer_device, centronics_device, row_joystick_device,
    agf_joystick_device, zebra_joystick_device, mikro_gen_joystick_device, analogue_joystick_device,
    ppi_device, ts1510_device, kempston_joystick_device, sinclair_1_joystick_device,
    sinclair_2_joystick_device;

/* For keys_of_stick. A +2 has the same built in. */
extern const uint64_t sinclair_stick_keys[];

#endif
