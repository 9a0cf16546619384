/* The names of the ZX81's nets and registers. Scripts and layouts rely on them. */
#include "rtl_model/boards/zx81.h"

#define AT(field) offsetof(zx_sample, field)
#define OWN(field) (offsetof(zx_sample, board) + offsetof(zx81_sample, field))

/* Indexed by ZX_DRIVER_ bits. The stock board never has two drivers on a net. */
static const char *const driver_names[] = {"none",  "CPU",   "ULA",   "clash", "ROM",
                                           "clash", "clash", "clash", "RAM",   NULL};
static const char *const fetch_names[] = {"idle", "code", "pattern", NULL};

/* clang-format off */
const zx_signal zx81_signals[] = {
    {"cpu.clk",      "clock, 3.25 MHz",                    1,  NULL, AT(bus.control.clk), 0},
    {"cpu.a",        "address bus, CPU side",              16, NULL, AT(bus.address.a), AT(bus.address.floating)},
    {"cpu.d",        "data bus, CPU side",                 8,  NULL, AT(bus.data.d), 0},
    {"cpu.d_driver", "whose output cpu.d carries",         4,  driver_names, AT(bus.data.drivers), 0},
    {"cpu.d_out",    "what the CPU drives on it",          8,  NULL, OWN(cpu_data), OWN(cpu_data_floating)},
    {"cpu.m1_n",     "opcode fetch or acknowledge",        1,  NULL, AT(bus.control.m1_n), 0},
    {"cpu.mreq_n",   "memory request",                     1,  NULL, AT(bus.control.mreq_n), AT(bus.control.floating)},
    {"cpu.iorq_n",   "I/O request",                        1,  NULL, AT(bus.control.iorq_n), AT(bus.control.floating)},
    {"cpu.rd_n",     "read",                               1,  NULL, AT(bus.control.rd_n), AT(bus.control.floating)},
    {"cpu.wr_n",     "write",                              1,  NULL, AT(bus.control.wr_n), AT(bus.control.floating)},
    {"cpu.rfsh_n",   "refresh",                            1,  NULL, AT(bus.control.rfsh_n), 0},
    {"cpu.halt_n",   "halted",                             1,  NULL, AT(bus.control.halt_n), 0},
    {"cpu.wait_n",   "wait, from the transistor",          1,  NULL, AT(bus.control.wait_n), 0},
    {"cpu.int_n",    "interrupt, wired to A6",             1,  NULL, AT(bus.control.int_n), 0},
    {"cpu.nmi_n",    "non-maskable interrupt",             1,  NULL, AT(bus.control.nmi_n), 0},
    {"cpu.busrq_n",  "bus request",                        1,  NULL, AT(bus.control.busrq_n), 0},
    {"cpu.busak_n",  "bus granted",                        1,  NULL, AT(bus.control.busak_n), 0},
    {"cpu.reset_n",  "reset",                              1,  NULL, AT(bus.control.reset_n), 0},

    {"ula.clk_n",    "pin 14, inverted to make cpu.clk",   1,  NULL, OWN(ula_out.clk_n), 0},
    {"ula.a",        "A8'-A0'",                            9,  NULL, OWN(ula_in.a), 0},
    {"ula.a_out",    "what the ULA drives on them",        9,  NULL, OWN(ula_out.a), OWN(ula_out.a_floating)},
    {"ula.a14",      "pin 11",                             1,  NULL, OWN(ula_in.a14), 0},
    {"ula.a15",      "pin 18",                             1,  NULL, OWN(ula_in.a15), 0},
    {"ula.d",        "D7-D0, the same net as cpu.d",       8,  NULL, OWN(ula_in.d), 0},
    {"ula.d_out",    "what the ULA drives on it",          8,  NULL, OWN(ula_out.d), OWN(ula_out.d_floating)},
    {"ula.m1_n",     "pin 10",                             1,  NULL, OWN(ula_in.m1_n), 0},
    {"ula.mreq_n",   "pin 9",                              1,  NULL, OWN(ula_in.mreq_n), 0},
    {"ula.iorq_n",   "pin 7",                              1,  NULL, OWN(ula_in.iorq_n), 0},
    {"ula.rd_n",     "pin 6",                              1,  NULL, OWN(ula_in.rd_n), 0},
    {"ula.wr_n",     "pin 8",                              1,  NULL, OWN(ula_in.wr_n), 0},
    {"ula.halt_n",   "pin 17",                             1,  NULL, OWN(ula_in.halt_n), 0},
    {"ula.nmi_n",    "pin 15",                             1,  NULL, OWN(ula_out.nmi_n), 0},
    {"ula.romcs_n",  "pin 13",                             1,  NULL, OWN(ula_out.romcs_n), 0},
    {"ula.ramcs_n",  "pin 12",                             1,  NULL, OWN(ula_out.ramcs_n), 0},
    {"ula.kbd",      "keyboard columns, low when pressed", 5,  NULL, OWN(ula_in.kbd), 0},
    {"ula.tape_in",  "pin 20, high during a pulse",        1,  NULL, OWN(ula_in.tape_in), 0},
    {"ula.ntsc_n",   "pin 22, low for 60 Hz",              1,  NULL, OWN(ula_in.ntsc_n), 0},
    {"ula.video",    "pin 16: 0 sync, 1 black, 2 white",   2,  NULL, OWN(ula_out.video), 0},
    {"ula.hcount",   "line counter, 0 to 206",             8,  NULL, OWN(ula.hcount), 0},
    {"ula.hsync",    "high for counts 16 to 31",           1,  NULL, OWN(hsync), 0},
    {"ula.vsync",    "vertical sync latch",                1,  NULL, OWN(ula.vsync), 0},
    {"ula.nmi_on",   "NMI generator latch",                1,  NULL, OWN(ula.nmi_on), 0},
    {"ula.row",      "row counter",                        3,  NULL, OWN(ula.row), 0},
    {"ula.fetch",    "stage of a character fetch",         2,  fetch_names, OWN(ula.fetch), 0},
    {"ula.code",     "character latch",                    8,  NULL, OWN(ula.code), 0},
    {"ula.shift",    "pixel shift register, inverse applied", 8, NULL, OWN(ula.shift), 0},

    {"mem.a",        "the ROM's address: A12-A9, A8'-A0'", 13, NULL, OWN(memory.rom_address), 0},
    {"mem.d",        "data bus, memory side",              8,  NULL, OWN(memory.data.d), 0},
    {"mem.d_driver", "whose output mem.d carries",         4,  driver_names, OWN(memory.data.drivers), 0},
    {"mem.romcs_n",  "select, at the ROM",                 1,  NULL, OWN(memory.romcs_n), 0},
    {"mem.ramcs_n",  "select, at the RAM",                 1,  NULL, OWN(memory.ramcs_n), 0},
};
/* clang-format on */

const size_t zx81_signal_count = sizeof zx81_signals / sizeof *zx81_signals;
