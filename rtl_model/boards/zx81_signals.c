/* The names of the ZX81's nets and registers. Scripts and layouts rely on them. */
#include "rtl_model/boards/zx81.h"

#include <string.h>

#define AT(field) offsetof(zx_sample, field)
#define OWN(field) (offsetof(zx_sample, board) + offsetof(zx81_sample, field))

/* Indexed by ZX_DRIVER_ bits. Any value with two bits set is a clash. */
#define CLASH_1 "clash"
#define CLASH_3 CLASH_1, CLASH_1, CLASH_1
#define CLASH_7 CLASH_3, CLASH_1, CLASH_3
#define CLASH_15 CLASH_7, CLASH_1, CLASH_7
#define CLASH_31 CLASH_15, CLASH_1, CLASH_15
#define CLASH_63 CLASH_31, CLASH_1, CLASH_31
#define CLASH_127 CLASH_63, CLASH_1, CLASH_63
static const char *const driver_names[] = {
    "none",   "CPU",    "ULA",    CLASH_1,  "ROM",    CLASH_3,  "RAM",     CLASH_7, "pack",
    CLASH_15, "lowram", CLASH_31, "device", CLASH_63, "device", CLASH_127, NULL};
static const char *const fetch_names[] = {"idle", "code", "pattern", NULL};

/* clang-format off */
const zx_signal zx81_signals[] = {
    {"cpu.clk",      "clock, 3.25 MHz",                    NULL, 1,  AT(bus.control.clk), 0},
    {"cpu.a",        "address bus, CPU side",              NULL, 16, AT(bus.address.a), AT(bus.address.floating)},
    {"cpu.d",        "data bus, CPU side",                 NULL, 8,  AT(bus.data.d), 0},
    {"cpu.d_driver", "whose output cpu.d carries",         driver_names, 8,  AT(bus.data.drivers), 0},
    {"cpu.d_out",    "what the CPU drives on it",          NULL, 8,  OWN(cpu_data), OWN(cpu_data_floating)},
    {"cpu.m1_n",     "opcode fetch or acknowledge",        NULL, 1,  AT(bus.control.m1_n), 0},
    {"cpu.mreq_n",   "memory request",                     NULL, 1,  AT(bus.control.mreq_n), AT(bus.control.floating)},
    {"cpu.iorq_n",   "I/O request",                        NULL, 1,  AT(bus.control.iorq_n), AT(bus.control.floating)},
    {"cpu.rd_n",     "read",                               NULL, 1,  AT(bus.control.rd_n), AT(bus.control.floating)},
    {"cpu.wr_n",     "write",                              NULL, 1,  AT(bus.control.wr_n), AT(bus.control.floating)},
    {"cpu.rfsh_n",   "refresh",                            NULL, 1,  AT(bus.control.rfsh_n), 0},
    {"cpu.halt_n",   "halted",                             NULL, 1,  AT(bus.control.halt_n), 0},
    {"cpu.wait_n",   "wait, from the transistor",          NULL, 1,  AT(bus.control.wait_n), 0},
    {"cpu.int_n",    "interrupt, wired to A6",             NULL, 1,  AT(bus.control.int_n), 0},
    {"cpu.nmi_n",    "non-maskable interrupt",             NULL, 1,  AT(bus.control.nmi_n), 0},
    {"cpu.busrq_n",  "bus request",                        NULL, 1,  AT(bus.control.busrq_n), 0},
    {"cpu.busak_n",  "bus granted",                        NULL, 1,  AT(bus.control.busak_n), 0},
    {"cpu.reset_n",  "reset",                              NULL, 1,  AT(bus.control.reset_n), 0},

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

const size_t zx81_signal_count = sizeof zx81_signals / sizeof *zx81_signals;

static size_t append(zx_signal *signals, size_t count, const zx_signal *more, size_t bytes)
{
    memcpy(signals + count, more, bytes);
    return count + bytes / sizeof *more;
}

size_t zx81_list_signals(video_logic logic, zx_signal signals[ZX81_MAX_SIGNALS])
{
    size_t count = 0;

    for (const zx_signal *next = zx81_signals; next < zx81_signals + zx81_signal_count; next++) {
        const bool is_line_timer =
            next->offset == OWN(ula.hcount) || next->offset == OWN(ula.nmi_on);

        if (!(is_line_timer && logic == LOGIC_ZX80))
            signals[count++] = *next;
        if (next->offset == OWN(ula.shift) && logic == LOGIC_ZX80)
            count = append(signals, count, zx80_signals, sizeof zx80_signals);
        if (next->offset == OWN(ula.shift) && logic == LOGIC_LAMBDA)
            count = append(signals, count, lambda_signals, sizeof lambda_signals);
    }
    return count;
}

bool zx81_is_ula_register(const zx_signal *signal)
{
    return signal->offset >= OWN(ula) && signal->offset <= OWN(hsync);
}
