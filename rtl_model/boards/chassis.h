/* What every board has: a Z80, a keyboard, a tape input, an edge connector, and its troubles. */
#ifndef RTL_MODEL_CHASSIS_H
#define RTL_MODEL_CHASSIS_H

#include "rtl_model/boards/connector.h"
#include "rtl_model/boards/faults.h"
#include "rtl_model/boards/incidents.h"
#include "rtl_model/boards/memory_place.h"
#include "rtl_model/chips/key_matrix.h"
#include "rtl_model/sockets/socket.h"
#include "rtl_model/z80/z80.h"
#include "rtl_model/z80/z80_observer.h"

typedef struct board_sockets {
    bool any;
    socket_part parts[SOCKET_COUNT];
    bool ula_clock; /* as a part in the ULA's socket last gave it */
    bool cpu_clock; /* as the CPU last took it */
    bool oscillates;
    z80_observer observer;
    bool is_stepping;
    void (*watcher)(void *context); /* may be NULL */
    void *watcher_context;
} board_sockets;

typedef struct chassis {
    z80 cpu;
    uint64_t edge; /* the next */
    bool is_open;  /* to faults, or parts in sockets */
    bool ear;
    bool reset_pressed;
    uint16_t instruction_address; /* for incidents */
    key_matrix keyboard;
    connector connector;
    zx_outlet outlet;
    board_faults faults;
    incident_log incidents;
    board_sockets sockets;
} chassis;

/* The nets on the far side of a board's resistors. Each board's part of a sample starts with it. */
typedef struct memory_side_nets {
    uint16_t rom_address;
    zx_data_bus data;
    bool romcs_n;
    bool ramcs_n;
} memory_side_nets;

/* Who would answer a cycle, and with what. */
typedef struct board_answer {
    memory_place place;
    uint8_t value;
    uint8_t devices; /* a bit for each that drives */
} board_answer;

enum {
    MAX_BOARD_SIGNALS = 64,
    RAM_BANKS = 8,
    RAM_BANK_BYTES = 0x4000,
};

/* What a snapshot has of the chips, other than the CPU. Each board takes its own part. */
typedef struct board_state {
    bool nmi_on;
    bool vsync;
    uint8_t row;

    uint32_t clocks_since_interrupt;
    uint8_t ula_port;
    uint8_t paging;
    uint8_t ay_selected;
    uint8_t ay_registers[16];
    uint8_t banks[RAM_BANKS][RAM_BANK_BYTES];
} board_state;

/* A kind of board. `self` is its struct. */
typedef struct board_type {
    uint64_t nets; /* a NET_BIT for each that it has */

    /* One edge, recording everything; and many, recording only the video pin. */
    void (*step)(void *self, zx_sample *sample);
    void (*run)(void *self, size_t edges, uint8_t *video);

    /* A read or an IN, and a write, that take no time and meet no stuck net. */
    board_answer (*look)(const void *self, zx_cycle cycle, uint16_t address);
    void (*poke)(void *self, uint16_t address, uint8_t value);

    void (*restore)(void *self, const board_state *state); /* NULL if it has no snapshots */

    /* Gives their number. */
    size_t (*list_signals)(const void *self, zx_signal signals[MAX_BOARD_SIGNALS]);
} board_type;

/* Leaves the CPU about to show the first T1 after reset. `faults` is copied. */
void chassis_power_on(chassis *base, const board_faults *faults);

/* Takes a CPU that is at the end of its reset into its first T1. */
void chassis_wake_cpu(chassis *base);

/* As in controls.h. `stick_keys` is NULL unless a joystick is wired into the keyboard. */
void chassis_set_controls(chassis *base, uint64_t controls, const uint64_t *stick_keys);

/* Powers on what has been put in `sockets.parts`, before the first edge. One on the edge connector
 * has to be plugged in too, as an edge_socket_device. */
void chassis_start_sockets(chassis *base);

/* Notes an incident for each set of parts that would answer one address together. */
void chassis_find_overlaps(chassis *base, const board_type *type, const void *self);

/* True if nothing outside the circuit needs to be shown every edge. */
static inline bool chassis_is_closed(const chassis *base)
{
    return !base->is_open && !base->connector.sees_every_edge;
}

/* `trouble` has its kind and its culprits. */
PER_EDGE void note_incident(chassis *base, zx_incident trouble, uint64_t edge, unsigned address)
{
    trouble.latest = (zx_occurrence){edge, (uint16_t)address, base->instruction_address};
    incident_log_add(&base->incidents, &trouble);
}

PER_EDGE bool is_clash(unsigned drivers)
{
    return drivers & (drivers - 1);
}

PER_EDGE void note_instruction(chassis *base, z80_phase phase)
{
    if (phase == Z80_FETCH_T1_H && base->cpu.page == Z80_PAGE_MAIN)
        base->instruction_address = base->cpu.address;
}

PER_EDGE bool selects_device(const chassis *base, z80_phase phase)
{
    const zx_cycle cycle = z80_phase_table[phase].cycle;
    return connector_is_selected(&base->connector, cycle == ZX_CYCLE_IN || cycle == ZX_CYCLE_OUT,
                                 base->cpu.address);
}

PER_EDGE bool puts_out_address(z80_phase phase)
{
    return phase == Z80_FETCH_T1_H || phase == Z80_REFRESH_T3_H || phase == Z80_READ_T1_H ||
           phase == Z80_WRITE_T1_H || phase == Z80_IN_T1_H || phase == Z80_OUT_T1_H;
}

PER_EDGE void record_cpu(const chassis *base, z80_phase phase, const zx_bus *bus, zx_sample *sample)
{
    sample->edge = base->edge;
    sample->bus = *bus;
    sample->cycle = (uint8_t)z80_cycle(&base->cpu, phase);
    sample->t_state = (uint8_t)z80_t_state(&base->cpu, phase);
    sample->d_out = base->cpu.data_out;
    sample->d_out_floating = !(z80_phase_table[phase].outputs & Z80_DATA_OUT);
}

/* What the CPU, or the part in its socket, puts on the bus. */
void chassis_drive_cpu(const chassis *base, zx_bus *bus);

/* Mends a sample for a part in the CPU's socket, which can be known only by its pins. */
void chassis_observe_cpu(chassis *base, zx_sample *sample);

#endif
