/* The Z80's bus cycles, one row per half clock: the data sheet's timing diagrams as a table.
 *
 * A phase lasts from one clock edge to the next. _H is the half in which CLK is high. Each is
 * normally followed by the row below it; z80_edge.h has the exceptions. */
#ifndef RTL_MODEL_Z80_PHASES_H
#define RTL_MODEL_Z80_PHASES_H

#include "zx81sim/bus.h"

/* The outputs that are active in a phase. */
enum {
    Z80_M1 = 1 << 0,
    Z80_MREQ = 1 << 1,
    Z80_IORQ = 1 << 2,
    Z80_RD = 1 << 3,
    Z80_WR = 1 << 4,
    Z80_RFSH = 1 << 5,
    Z80_BUSAK = 1 << 6,
    Z80_DATA_OUT = 1 << 7,
    Z80_FLOAT_ADDRESS = 1 << 8,
    Z80_FLOAT_STROBES = 1 << 9,
    Z80_FLOAT_ALL = Z80_FLOAT_ADDRESS | Z80_FLOAT_STROBES,
};

/* clang-format off */
#define Z80_PHASES(X)                                                                    \
    /* phase       CLK  cycle      T  active outputs */                                  \
    X(FETCH_T1_H,   1, FETCH,      1, Z80_M1)                                            \
    X(FETCH_T1_L,   0, FETCH,      1, Z80_M1 | Z80_MREQ | Z80_RD)                        \
    X(FETCH_T2_H,   1, FETCH,      2, Z80_M1 | Z80_MREQ | Z80_RD)                        \
    X(FETCH_T2_L,   0, FETCH,      2, Z80_M1 | Z80_MREQ | Z80_RD)                        \
    X(REFRESH_T3_H, 1, FETCH,      3, Z80_RFSH)                                          \
    X(REFRESH_T3_L, 0, FETCH,      3, Z80_RFSH | Z80_MREQ)                               \
    X(REFRESH_T4_H, 1, FETCH,      4, Z80_RFSH | Z80_MREQ)                               \
    X(REFRESH_T4_L, 0, FETCH,      4, Z80_RFSH)                                          \
    X(FETCH_TW_H,   1, FETCH,      0, Z80_M1 | Z80_MREQ | Z80_RD)                        \
    X(FETCH_TW_L,   0, FETCH,      0, Z80_M1 | Z80_MREQ | Z80_RD)                        \
                                                                                         \
    /* Two wait states are built in. The refresh is the same as after a fetch. */        \
    X(ACK_T1_H,     1, INT_ACK,    1, Z80_M1)                                            \
    X(ACK_T1_L,     0, INT_ACK,    1, Z80_M1)                                            \
    X(ACK_T2_H,     1, INT_ACK,    2, Z80_M1)                                            \
    X(ACK_T2_L,     0, INT_ACK,    2, Z80_M1)                                            \
    X(ACK_TA_H,     1, INT_ACK,    0, Z80_M1)                                            \
    X(ACK_TA_L,     0, INT_ACK,    0, Z80_M1 | Z80_IORQ)                                 \
    X(ACK_TW_H,     1, INT_ACK,    0, Z80_M1 | Z80_IORQ)                                 \
    X(ACK_TW_L,     0, INT_ACK,    0, Z80_M1 | Z80_IORQ)                                 \
                                                                                         \
    X(READ_T1_H,    1, READ,       1, 0)                                                 \
    X(READ_T1_L,    0, READ,       1, Z80_MREQ | Z80_RD)                                 \
    X(READ_T2_H,    1, READ,       2, Z80_MREQ | Z80_RD)                                 \
    X(READ_T2_L,    0, READ,       2, Z80_MREQ | Z80_RD)                                 \
    X(READ_T3_H,    1, READ,       3, Z80_MREQ | Z80_RD)                                 \
    X(READ_T3_L,    0, READ,       3, 0)                                                 \
    X(READ_TW_H,    1, READ,       0, Z80_MREQ | Z80_RD)                                 \
    X(READ_TW_L,    0, READ,       0, Z80_MREQ | Z80_RD)                                 \
                                                                                         \
    X(WRITE_T1_H,   1, WRITE,      1, 0)                                                 \
    X(WRITE_T1_L,   0, WRITE,      1, Z80_DATA_OUT | Z80_MREQ)                           \
    X(WRITE_T2_H,   1, WRITE,      2, Z80_DATA_OUT | Z80_MREQ)                           \
    X(WRITE_T2_L,   0, WRITE,      2, Z80_DATA_OUT | Z80_MREQ | Z80_WR)                  \
    X(WRITE_T3_H,   1, WRITE,      3, Z80_DATA_OUT | Z80_MREQ | Z80_WR)                  \
    X(WRITE_T3_L,   0, WRITE,      3, Z80_DATA_OUT)                                      \
    X(WRITE_TW_H,   1, WRITE,      0, Z80_DATA_OUT | Z80_MREQ | Z80_WR)                  \
    X(WRITE_TW_L,   0, WRITE,      0, Z80_DATA_OUT | Z80_MREQ | Z80_WR)                  \
                                                                                         \
    /* I/O cycles have one wait state built in. */                                       \
    X(IN_T1_H,      1, IN,         1, 0)                                                 \
    X(IN_T1_L,      0, IN,         1, 0)                                                 \
    X(IN_T2_H,      1, IN,         2, Z80_IORQ | Z80_RD)                                 \
    X(IN_T2_L,      0, IN,         2, Z80_IORQ | Z80_RD)                                 \
    X(IN_TW_H,      1, IN,         0, Z80_IORQ | Z80_RD)                                 \
    X(IN_TW_L,      0, IN,         0, Z80_IORQ | Z80_RD)                                 \
    X(IN_T3_H,      1, IN,         3, Z80_IORQ | Z80_RD)                                 \
    X(IN_T3_L,      0, IN,         3, 0)                                                 \
                                                                                         \
    X(OUT_T1_H,     1, OUT,        1, 0)                                                 \
    X(OUT_T1_L,     0, OUT,        1, Z80_DATA_OUT)                                      \
    X(OUT_T2_H,     1, OUT,        2, Z80_DATA_OUT | Z80_IORQ | Z80_WR)                  \
    X(OUT_T2_L,     0, OUT,        2, Z80_DATA_OUT | Z80_IORQ | Z80_WR)                  \
    X(OUT_TW_H,     1, OUT,        0, Z80_DATA_OUT | Z80_IORQ | Z80_WR)                  \
    X(OUT_TW_L,     0, OUT,        0, Z80_DATA_OUT | Z80_IORQ | Z80_WR)                  \
    X(OUT_T3_H,     1, OUT,        3, Z80_DATA_OUT | Z80_IORQ | Z80_WR)                  \
    X(OUT_T3_L,     0, OUT,        3, Z80_DATA_OUT)                                      \
                                                                                         \
    /* A T-state with no bus activity. The last address stays on the pins. */            \
    X(IDLE_H,       1, INTERNAL,   1, 0)                                                 \
    X(IDLE_L,       0, INTERNAL,   1, 0)                                                 \
    /* Where it lengthens a write, so does the data. */                                  \
    X(HOLD_H,       1, INTERNAL,   1, Z80_DATA_OUT)                                      \
    X(HOLD_L,       0, INTERNAL,   1, Z80_DATA_OUT)                                      \
                                                                                         \
    X(GRANT_H,      1, BUS_GRANT,  1, Z80_FLOAT_ALL | Z80_BUSAK)                         \
    X(GRANT_L,      0, BUS_GRANT,  1, Z80_FLOAT_ALL | Z80_BUSAK)                         \
    X(GRANT_END_L,  0, BUS_GRANT,  1, Z80_FLOAT_ALL)                                     \
                                                                                         \
    /* The first fetch starts two clocks after the edge that finds /RESET high. */       \
    X(RESET_H,      1, RESET,      1, Z80_FLOAT_ADDRESS)                                 \
    X(RESET_L,      0, RESET,      1, Z80_FLOAT_ADDRESS)                                 \
    X(WAKE_T1_H,    1, RESET,      1, Z80_FLOAT_ADDRESS)                                 \
    X(WAKE_T1_L,    0, RESET,      1, Z80_FLOAT_ADDRESS)                                 \
    X(WAKE_T2_H,    1, RESET,      2, Z80_FLOAT_ADDRESS)                                 \
    X(WAKE_T2_L,    0, RESET,      2, Z80_FLOAT_ADDRESS)

typedef enum z80_phase {
#define X(phase, clk, cycle, t_state, outputs) Z80_##phase,
    Z80_PHASES(X)
#undef X
} z80_phase;

static const struct z80_phase_row {
    bool clk;
    uint8_t cycle;
    uint8_t t_state;
    uint16_t outputs;
} z80_phase_table[] = {
#define X(phase, clk, cycle, t_state, outputs) {clk, ZX_CYCLE_##cycle, t_state, outputs},
    Z80_PHASES(X)
#undef X
};
/* clang-format on */

enum {
    Z80_PHASE_COUNT = sizeof z80_phase_table / sizeof *z80_phase_table
};

#endif
