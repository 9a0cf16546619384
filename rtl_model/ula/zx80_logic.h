/* The ZX80's TTL. Its latches, row counter and shift register are those that the ULA later took in.
 * It has no line counter and no NMI. Sync comes from the acknowledge, by way of two M1 cycles:
 *
 *     acknowledge -->[request]-->[armed]-->[on]--+--> sync
 *                        ^          ^       ^    |
 *                        |          +-/M1 --+    |
 *                        +-------- clear --------+
 */
#ifndef RTL_MODEL_ZX80_LOGIC_H
#define RTL_MODEL_ZX80_LOGIC_H

#include "rtl_model/ula/ula.h"

typedef struct zx80_sync {
    bool request;
    bool armed;
    bool on;
    bool m1_was_high;
} zx80_sync;

/* With these pins. VSYNC holds the last stage on, so it ends only with the M1 after its OUT. */
PER_EDGE zx80_sync zx80_sync_now(zx80_sync sync, const ula *latches, const ula_inputs *in)
{
    if (!in->m1_n && sync.m1_was_high) {
        sync.on = sync.armed;
        sync.armed = sync.request;
    }
    sync.m1_was_high = in->m1_n;
    sync.on |= latches->vsync;
    sync.request = !sync.on && (sync.request || ula_sees_acknowledge(in));
    return sync;
}

PER_EDGE void zx80_follow(ula *latches, const ula_inputs *in)
{
    ula_follow(latches, in);
    latches->nmi_on = false;
}

PER_EDGE ula_outputs zx80_drive(const ula *latches, zx80_sync sync, const ula_inputs *in)
{
    ula_outputs out = ula_drive(latches, in);

    if (zx80_sync_now(sync, latches, in).on)
        out.video = ZX_VIDEO_SYNC;
    return out;
}

/* It sees the memory's side of the data resistors, so it need not latch the code first. */
PER_EDGE bool zx80_forces_nop(const ula_inputs *in, uint8_t memory_side)
{
    return !in->m1_n && in->a15 && in->halt_n && !(memory_side & 0x40);
}

PER_EDGE void zx80_tick(ula *latches, zx80_sync *sync, const ula_inputs *in)
{
    const zx80_sync now = zx80_sync_now(*sync, latches, in);

    if (now.on && !sync->on && !latches->vsync)
        latches->row = (latches->row + 1) & 7;
    *sync = now;
    if (!ula_next_pixel(latches))
        ula_fetch_character(latches, in);
}

#endif
