/* An amplifier on the sync signal: the hum of a picture, SAVE, and tunes made with IN and OUT. */
#include "rtl_model/addons/device_parts.h"

typedef struct sync_sound {
    const zx_outlet *outlet;
    bool in_sync;
} sync_sound;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ((sync_sound *)state)->outlet = setup->outlet;
    return NULL;
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    sync_sound *amplifier = state;
    const bool in_sync = pins->video == ZX_VIDEO_SYNC;

    if (in_sync != amplifier->in_sync)
        zx_outlet_send(amplifier->outlet, (zx_output){pins->edge, ZX_OUTPUT_SOUND,
                                                      in_sync ? -ZX_FULL_SOUND : ZX_FULL_SOUND});
    amplifier->in_sync = in_sync;
}

const zx_device sync_sound_device = {DEVICE_OF("sync_sound", sync_sound), .power_on = power_on,
                                     .clock = clock_edge, .outputs = 1 << ZX_OUTPUT_SOUND,
                                     .is_wired_inside = true};
