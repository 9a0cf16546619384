/* The names of the ZX81's nets and registers. */
#include "rtl_model/boards/signals.h"
#include "rtl_model/boards/zx81.h"

#define OWN(field) BOARD_AT(zx81_sample, field)

static const char *const fetch_names[] = {"idle", "code", "pattern", NULL};

/* clang-format off */
static const zx_signal zx81_signals[] = {
    {"ula.clk_n",    "pin 14, inverted to make cpu.clk",   NULL, 1,  OWN(ula_out.clk_n), 0},
    {"ula.a",        "A8'-A0'",                            NULL, 9,  OWN(ula_in.a), 0},
    {"ula.a_out",    "what the ULA drives on them",        NULL, 9,  OWN(ula_out.a), OWN(ula_out.a_floating)},
    {"ula.a14",      "pin 11",                             NULL, 1,  OWN(ula_in.a14), 0},
    {"ula.a15",      "pin 18",                             NULL, 1,  OWN(ula_in.a15), 0},
    {"ula.d",        "D7-D0, the same net as cpu.d",       NULL, 8,  OWN(ula_in.d), 0},
    {"ula.d_out",    "what the ULA drives on it",          NULL, 8,  OWN(ula_out.d), OWN(ula_out.d_floating)},
    {"ula.m1_n",     "pin 10",                             NULL, 1,  OWN(ula_in.m1_n), 0},
    {"ula.mreq_n",   "pin 9",                              NULL, 1,  OWN(ula_in.mreq_n), 0},
    {"ula.iorq_n",   "pin 7",                              NULL, 1,  OWN(ula_in.iorq_n), 0},
    {"ula.rd_n",     "pin 6",                              NULL, 1,  OWN(ula_in.rd_n), 0},
    {"ula.wr_n",     "pin 8",                              NULL, 1,  OWN(ula_in.wr_n), 0},
    {"ula.halt_n",   "pin 17",                             NULL, 1,  OWN(ula_in.halt_n), 0},
    {"ula.nmi_n",    "pin 15",                             NULL, 1,  OWN(ula_out.nmi_n), 0},
    {"ula.romcs_n",  "pin 13",                             NULL, 1,  OWN(ula_out.romcs_n), 0},
    {"ula.ramcs_n",  "pin 12",                             NULL, 1,  OWN(ula_out.ramcs_n), 0},
    {"ula.kbd",      "keyboard columns, low when pressed", NULL, 5,  OWN(ula_in.kbd), 0},
    {"ula.tape_in",  "pin 20, high during a pulse",        NULL, 1,  OWN(ula_in.tape_in), 0},
    {"ula.ntsc_n",   "pin 22, low for 60 Hz",              NULL, 1,  OWN(ula_in.ntsc_n), 0},
    {"ula.video",    "pin 16: 0 sync, 1 black, 2 white",   NULL, 2,  OWN(ula_out.video), 0},
    {"ula.hcount",   "line counter, in T",                 NULL, 8,  OWN(ula.hcount), 0},
    {"ula.hsync",    "horizontal sync",                    NULL, 1,  OWN(hsync), 0},
    {"ula.vsync",    "vertical sync latch",                NULL, 1,  OWN(ula.vsync), 0},
    {"ula.nmi_on",   "NMI generator latch",                NULL, 1,  OWN(ula.nmi_on), 0},
    {"ula.row",      "row counter",                        NULL, 3,  OWN(ula.row), 0},
    {"ula.fetch",    "stage of a character fetch",         fetch_names, 2,  OWN(ula.fetch), 0},
    {"ula.code",     "character latch",                    NULL, 8,  OWN(ula.code), 0},
    {"ula.shift",    "pixel shift register, inverse applied", NULL, 8,  OWN(ula.shift), 0},

    {"mem.a",        "the ROM's address: A12-A9, A8'-A0'", NULL, 13, OWN(memory.rom_address), 0},
    {"mem.d",        "data bus, memory side",              NULL, 8,  OWN(memory.data.d), 0},
    {"mem.d_driver", "whose output mem.d carries",         driver_names, 8,  OWN(memory.data.drivers), 0},
    {"mem.romcs_n",  "select, at the ROM",                 NULL, 1,  OWN(memory.romcs_n), 0},
    {"mem.ramcs_n",  "select, at the RAM",                 NULL, 1,  OWN(memory.ramcs_n), 0},
};

static const zx_signal zx80_signals[] = {
    {"ula.request",  "set by an acknowledge, cleared by sync", NULL, 1, OWN(zx80.request), 0},
    {"ula.armed",    "the request, one M1 later",          NULL, 1,  OWN(zx80.armed), 0},
    {"ula.sync",     "one more M1 later, or held by VSYNC", NULL, 1, OWN(zx80.on), 0},
};

static const zx_signal lambda_signals[] = {
    {"ula.pattern",  "from the ULA's own font",            NULL, 8,  OWN(font_pattern), 0},
    {"ula.speaker",  "flipped by IN F5",                   NULL, 1,  OWN(lambda.speaker), 0},
};
/* clang-format on */

size_t zx81_list_signals(video_logic logic, zx_signal signals[MAX_BOARD_SIGNALS])
{
    size_t count = list_cpu_signals(signals);

    for (const zx_signal *next = zx81_signals;
         next < zx81_signals + sizeof zx81_signals / sizeof *zx81_signals; next++) {
        const bool is_line_timer =
            next->offset == OWN(ula.hcount) || next->offset == OWN(ula.nmi_on);

        if (!(is_line_timer && logic == LOGIC_ZX80))
            signals[count++] = *next;
        if (next->offset == OWN(ula.shift) && logic == LOGIC_ZX80)
            count = append_signals(signals, count, zx80_signals, sizeof zx80_signals);
        if (next->offset == OWN(ula.shift) && logic == LOGIC_LAMBDA)
            count = append_signals(signals, count, lambda_signals, sizeof lambda_signals);
    }
    return count;
}

bool zx81_is_ula_register(const zx_signal *signal)
{
    return signal->offset >= OWN(ula) && signal->offset <= OWN(hsync);
}
