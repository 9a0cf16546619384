/* Shows a fetched byte as eight pixels, whatever its bits 6 and 7. The latch takes the byte in T1,
 * and from T2 the ULA is given a space in place of the RAM's byte. The ULA forces its NOP, and in
 * the refresh it gets the latch for the pattern. No description says how the real boards did it. */
#ifndef RTL_MODEL_PIXEL_LATCH_H
#define RTL_MODEL_PIXEL_LATCH_H

#include "rtl_model/addons/device_parts.h"

typedef struct pixel_latch {
    bool is_full;
    uint8_t pixels;
    bool i_is_odd; /* A8, as the last refresh had it */
} pixel_latch;

/* The second half of T1. */
static inline bool starts_display_fetch(const zx_edge_pins *pins, bool mreq_was_high)
{
    return mreq_was_high && !pins->mreq_n && !pins->m1_n && pins->a & A15 && pins->halt_n;
}

/* False if it leaves the bus to the rest of the board. */
static inline bool pixel_latch_drive(const pixel_latch *latch, const zx_edge_pins *pins,
                                     zx_edge_drive *out)
{
    if (!latch->is_full || pins->mreq_n)
        return false;
    out->disables_rom = out->disables_ram = out->withholds_mreq = true;
    answer(out, pins->m1_n ? latch->pixels : 0);
    return true;
}

static inline void pixel_latch_clock(pixel_latch *latch, const zx_edge_pins *pins)
{
    if (pins->rfsh_n)
        return;
    latch->i_is_odd = pins->a & A8;
    latch->is_full &= pins->clk || !pins->mreq_n;
}

#endif
