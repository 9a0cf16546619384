/* The ZX81's circuit board. The ZX80 and the clones have the same, with other logic for the ULA.
 *
 *            A15-A9 ------------------------+--------------+
 *            A8-A0  --+-------------------- | -------------+
 *                     +--[1K]--+-- A8'-A0' -+              |
 *   Z80                       ULA          ROM            RAM
 *            D7-D0  --+--------+            |              |
 *                     +--[470]--- D7'-D0' --+--------------+
 *
 * Through a resistor, a net follows the other side unless something drives it directly. The edge
 * connector has A15-A0 and D7'-D0'. zx81_circuit.h is the schematic. */
#ifndef RTL_MODEL_ZX81_H
#define RTL_MODEL_ZX81_H

#include "rtl_model/addons/dram_rows.h"
#include "rtl_model/addons/low_ram.h"
#include "rtl_model/addons/ram_pack.h"
#include "rtl_model/boards/connector.h"
#include "rtl_model/boards/incidents.h"
#include "rtl_model/boards/zx81_faults.h"
#include "rtl_model/chips/key_matrix.h"
#include "rtl_model/chips/memory.h"
#include "rtl_model/sockets/ula_socket.h"
#include "rtl_model/ula/lambda_ula.h"
#include "rtl_model/ula/zx80_logic.h"
#include "rtl_model/z80/z80.h"
#include "rtl_model/z80/z80_observer.h"
#include "zx81sim/machine.h"

enum {
    ZX81_EDGE_RATE = 6500000
};

/* What makes the picture and decodes the ports. */
typedef enum video_logic {
    LOGIC_ULA,
    LOGIC_LAMBDA,
    LOGIC_ZX80,
    /* The ULA's line counter is added, and gives HSYNC as well as NMI. */
    LOGIC_ZX80_WITH_NMI,
} video_logic;

/* Changes to the wiring. All false is the board as built. */
typedef struct zx81_mods {
    bool no_wait_transistor;
    bool waitmod;
    bool m1not;
    bool full_decoding;
    bool back_porch;
    bool inverse_video;
    bool reset_button;
} zx81_mods;

/* What is decided with a soldering iron. */
typedef struct zx81_build {
    video_logic logic;
    uint8_t font[LAMBDA_FONT_BYTES];
    uint8_t rom[MASK_ROM_MAX_BYTES];
    uint16_t rom_mask;  /* the address lines that reach it */
    uint32_t edge_rate; /* the crystal */
    bool link_60_hz;
    uint8_t hcount; /* where the line counter happens to stand in the first T1 */

    unsigned ram_bytes; /* on the board */
    uint8_t pack_banks;
    bool pack_answers_refresh;
    bool dram;
    low_ram_side low_ram;
    bool no_romcs_wire;
    bool chr128;

    zx81_mods mods;
    zx81_faults faults;
} zx81_build;

typedef struct zx81_sockets {
    bool any;
    socket_part parts[SOCKET_COUNT];
    bool ula_clock; /* as the ULA last gave it */
    bool cpu_clock; /* as the CPU last took it */
    bool oscillates;
    z80_observer observer;
    bool is_stepping;
    void (*watcher)(void *context); /* may be NULL */
    void *watcher_context;
} zx81_sockets;

/* How far a board is from the stock one. The circuit is compiled for each. */
typedef enum zx81_grade {
    GRADE_STOCK,
    GRADE_EXPANDED, /* more memory, M1NOT, and devices with a decoder */
    GRADE_REWIRED,
} zx81_grade;

typedef struct zx81 {
    z80 cpu;
    ula ula;
    uint64_t edge; /* the next */
    uint8_t grade; /* zx81_grade */
    bool is_open;  /* to faults, or parts in sockets */
    uint8_t logic; /* video_logic */
    zx80_sync zx80;
    lambda_ports lambda;
    uint16_t rom_mask;
    zx81_mods mods;
    bool link_60_hz;
    bool ear;
    bool reset_pressed;
    bool nmi_found_halt;          /* waitmod's latch */
    uint16_t instruction_address; /* for incidents */
    key_matrix keyboard;
    static_ram ram;
    mask_rom rom;
    ram_pack pack;
    low_ram low_ram;
    dram_rows dram;
    uint8_t font[LAMBDA_FONT_BYTES];

    zx81_faults faults;
    connector connector;
    zx_outlet outlet;
    incident_log incidents;
    zx81_sockets sockets;
} zx81;

/* The nets on the memory side of the resistors. */
typedef struct zx81_memory_side {
    uint16_t rom_address; /* A12-A9 and A8'-A0' */
    zx_data_bus data;
    bool romcs_n;
    bool ramcs_n;
} zx81_memory_side;

/* The ZX81's part of a zx_sample. */
typedef struct zx81_sample {
    zx81_memory_side memory;
    ula_inputs ula_in;
    ula_outputs ula_out;
    ula ula;
    bool hsync;
    bool cpu_data_floating;
    uint8_t cpu_data;
    zx80_sync zx80;
    lambda_ports lambda;
    uint8_t font_pattern;
} zx81_sample;

extern const zx_signal zx81_signals[];
extern const size_t zx81_signal_count;

enum {
    ZX81_MAX_SIGNALS = 64
};

/* Those that a board with that logic has. Gives their number. */
size_t zx81_list_signals(video_logic logic, zx_signal signals[ZX81_MAX_SIGNALS]);

/* True for a signal that is inside the model's ULA, and on none of its pins. */
bool zx81_is_ula_register(const zx_signal *signal);

/* Leaves the board about to show the first T1 after reset. */
void zx81_power_on(zx81 *board, const zx81_build *build);

/* Its last step: takes a CPU that is at the end of its reset into its first T1. */
void zx81_wake_cpu(zx81 *board);

/* As in controls.h. */
void zx81_set_controls(zx81 *board, uint64_t controls);

/* After one has been added to its connector. */
void zx81_notice_devices(zx81 *board);

/* Powers on what has been put in `sockets.parts`, before the first edge. One on the edge connector
 * has to be plugged in too, as an edge_socket_device. */
void zx81_start_sockets(zx81 *board);

/* One edge, recording everything. */
void zx81_step(zx81 *board, zx_sample *sample);

/* Many edges, recording only the video pin. */
void zx81_run(zx81 *board, size_t edges, uint8_t *video);

uint8_t zx81_peek(const zx81 *board, uint16_t address);
void zx81_poke(zx81 *board, uint16_t address, uint8_t value);
zx_place zx81_locate(const zx81 *board, uint16_t address);

/* Notes an incident for each set of parts that would answer one address together. */
void zx81_find_overlaps(zx81 *board);

#endif
