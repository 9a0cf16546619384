/* The ZX81's circuit board.
 *
 *            A15-A9 ------------------------+--------------+
 *            A8-A0  --+-------------------- | -------------+
 *                     +--[1K]--+-- A8'-A0' -+              |
 *   Z80                       ULA          ROM            RAM
 *            D7-D0  --+--------+            |              |
 *                     +--[470]--- D7'-D0' --+--------------+
 *
 * Through a resistor, a net follows the other side unless something drives it directly. */
#ifndef RTL_MODEL_ZX81_H
#define RTL_MODEL_ZX81_H

#include "rtl_model/addons/low_ram.h"
#include "rtl_model/addons/ram_pack.h"
#include "rtl_model/chips/key_matrix.h"
#include "rtl_model/chips/memory.h"
#include "rtl_model/ula/ula.h"
#include "rtl_model/z80/z80.h"
#include "zx81sim/machine.h"

enum {
    ZX81_EDGE_RATE = 6500000
};

/* What is decided with a soldering iron. */
typedef struct zx81_build {
    const uint8_t *rom; /* MASK_ROM_BYTES of it */
    unsigned ram_bytes;
    bool link_60_hz;
    bool no_wait_transistor;
    ram_pack_kind pack;
    low_ram_side low_ram;
    bool no_romcs_wire;
} zx81_build;

typedef struct zx81 {
    z80 cpu;
    ula ula;
    bool link_60_hz;
    bool has_wait_transistor;
    bool ear;
    key_matrix keyboard;
    static_ram ram;
    mask_rom rom;
    ram_pack pack;
    low_ram low_ram;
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
} zx81_sample;

extern const zx_signal zx81_signals[];
extern const size_t zx81_signal_count;

/* Leaves the board about to show the first T1 after reset, with the line counter at `hcount`. */
void zx81_power_on(zx81 *board, const zx81_build *build, uint8_t hcount);

/* One edge, recording everything except sample->edge. */
void zx81_step(zx81 *board, zx_sample *sample);

/* Many edges, recording only the video pin. */
void zx81_run(zx81 *board, size_t edges, uint8_t *video);

uint8_t zx81_peek(const zx81 *board, uint16_t address);
void zx81_poke(zx81 *board, uint16_t address, uint8_t value);
zx_place zx81_locate(const zx81 *board, uint16_t address);

#endif
