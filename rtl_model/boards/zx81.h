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
#include "rtl_model/boards/chassis.h"
#include "rtl_model/boards/zx81_routes.h"
#include "rtl_model/chips/memory.h"
#include "rtl_model/sockets/ula_socket.h"
#include "rtl_model/ula/lambda_ula.h"
#include "rtl_model/ula/zx80_logic.h"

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
    board_faults faults;
} zx81_build;

/* How far a board is from the stock one. The circuit is compiled for each. */
typedef enum zx81_grade {
    GRADE_STOCK,
    GRADE_EXPANDED, /* more memory, M1NOT, and devices with a decoder */
    GRADE_REWIRED,
} zx81_grade;

typedef struct zx81 {
    chassis base;
    ula ula;
    uint8_t grade; /* zx81_grade */
    uint8_t logic; /* video_logic */
    zx80_sync zx80;
    lambda_ports lambda;
    uint16_t rom_mask;
    zx81_mods mods;
    bool link_60_hz;
    bool nmi_found_halt; /* waitmod's latch */
    memory_routes routes;
    static_ram ram;
    mask_rom rom;
    ram_pack pack;
    low_ram low_ram;
    dram_rows dram;
    uint8_t font[LAMBDA_FONT_BYTES];
} zx81;

/* The ZX81's part of a zx_sample. */
typedef struct zx81_sample {
    memory_side_nets memory; /* the ROM's address is A12-A9 and A8'-A0' */
    ula_inputs ula_in;
    ula_outputs ula_out;
    ula ula;
    bool hsync;
    zx80_sync zx80;
    lambda_ports lambda;
    uint8_t font_pattern;
} zx81_sample;

extern const board_type zx81_type;

/* Leaves the board about to show the first T1 after reset. */
void zx81_power_on(zx81 *board, const zx81_build *build);

/* For a part that has been put in the ULA's socket, before chassis_start_sockets. */
void zx81_start_ula_part(zx81 *board);

/* A part of that, once the memory is fitted. */
void zx81_find_routes(zx81 *board);

/* With the devices that it has by now. */
zx81_grade zx81_grade_now(const zx81 *board);

/* As in its board_type. */
void zx81_step(void *self, zx_sample *sample);
void zx81_run(void *self, size_t edges, uint8_t *video);

size_t zx81_list_signals(video_logic logic, zx_signal signals[MAX_BOARD_SIGNALS]);

/* True for a signal that is inside the model's ULA, and on none of its pins. */
bool zx81_is_ula_register(const zx_signal *signal);

#endif
