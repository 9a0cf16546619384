/* The edge connector has neither A8'-A0' nor the video pin. So a board there that needs the code,
 * the row or the pixels has latches and counters of its own, which do as the ULA's do. */
#ifndef RTL_MODEL_ULA_COPY_H
#define RTL_MODEL_ULA_COPY_H

#include "rtl_model/addons/device_parts.h"
#include "rtl_model/ula/ula.h"

PER_EDGE ula_inputs ula_copy_inputs(const zx_edge_pins *pins)
{
    return (ula_inputs){.a = pins->a & ULA_ADDRESS_MASK,
                        .d = pins->d,
                        .a15 = pins->a & A15,
                        .m1_n = pins->m1_n,
                        .mreq_n = pins->mreq_n,
                        .iorq_n = pins->iorq_n,
                        .rd_n = pins->rd_n,
                        .wr_n = pins->wr_n,
                        .halt_n = pins->halt_n};
}

PER_EDGE void ula_copy_clock(ula *copy, const zx_edge_pins *pins)
{
    const ula_inputs in = ula_copy_inputs(pins);

    copy->clk = pins->clk;
    ula_follow(copy, &in);
    ula_tick(copy, &in);
}

PER_EDGE uint8_t ula_copy_video(ula copy, const zx_edge_pins *pins)
{
    const ula_inputs in = ula_copy_inputs(pins);

    ula_follow(&copy, &in);
    return ula_video(&copy);
}

PER_EDGE bool ula_copy_wants_pattern(const ula *copy, const zx_edge_pins *pins)
{
    return copy->fetch != ULA_FETCH_IDLE && !pins->rfsh_n && !pins->mreq_n;
}

/* In a table of 128 characters, of which bit 7 of the code picks the upper half. */
PER_EDGE unsigned ula_copy_pattern_address(const ula *copy)
{
    return (copy->code & 0x80U) << 2 | (copy->code & 0x3FU) << 3 | copy->row;
}

/* True for a refresh with I at the ROM's font, 1E or 1F. */
PER_EDGE bool ula_copy_wants_rom_font(const ula *copy, const zx_edge_pins *pins)
{
    return ula_copy_wants_pattern(copy, pins) && pins->a >> 9 == 0x1E00 >> 9;
}

#endif
