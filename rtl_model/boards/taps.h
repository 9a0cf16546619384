/* Where faults and devices get at a board's nets, in the course of one edge. They can join any net
 * to any other, so an open circuit is gone through until it stops changing. */
#ifndef RTL_MODEL_TAPS_H
#define RTL_MODEL_TAPS_H

#include "rtl_model/boards/chassis.h"
#include "rtl_model/chips/memory.h"

enum {
    /* More than any chain of gates needs. A part in a socket may answer each of its own answers. */
    MAX_PASSES = 6,
    MAX_SOCKET_PASSES = 4 * MAX_PASSES,
};

typedef struct outside {
    const net_forces *forces;
    net_forces with_shorts;       /* what `forces` points to once a short has pulled a net down */
    uint16_t unforced[NET_COUNT]; /* each net as it would be without its own force */
    connector_drive devices;
} outside;

/* Where these are constants, the compiler drops what cannot apply. */
typedef struct taps {
    outside *open; /* or NULL */
    bool may_have_faults;
} taps;

#define HAS_FAULTS(wiring) ((wiring).open && (wiring).may_have_faults)
#define DEVICES(wiring, output) ((wiring).open && (wiring).open->devices.all.output)

void start_outside(outside *open, const net_forces *forces);

/* True if that brings another net down. */
bool shorts_pull(const board_faults *faults, outside *open);

/* Once the nets have settled. `undriven` has a NET_BIT for each that only a resistor holds. */
void watch_shorts(chassis *base, const outside *open, uint64_t undriven, unsigned address);

/* A place where a fault can get at a net. */
PER_EDGE uint16_t tap(taps wiring, board_net net, unsigned value)
{
    if (!HAS_FAULTS(wiring))
        return (uint16_t)value;
    wiring.open->unforced[net] = (uint16_t)value;
    return (uint16_t)((value | wiring.open->forces->high[net]) & ~wiring.open->forces->low[net]);
}

PER_EDGE void tap_data(taps wiring, board_net net, zx_data_bus *data)
{
    data->d = (uint8_t)tap(wiring, net, data->d);
}

/* One chip's output, on its way to a data bus. */
PER_EDGE void join_output(taps wiring, board_net output, zx_data_bus chip, zx_data_bus *bus)
{
    if (chip.drivers)
        drive_data(bus, (uint8_t)tap(wiring, output, chip.d), chip.drivers);
}

/* `pulled_low` is the address lines that something else holds low. */
PER_EDGE void wire_cpu_outputs(taps wiring, unsigned pulled_low, zx_bus *cpu)
{
    zx_control_bus *control = &cpu->control;
    const bool has_master = !control->busak_n && DEVICES(wiring, drives_a);
    const unsigned address = has_master ? wiring.open->devices.all.a : cpu->address.a;

    if (has_master)
        control->floating = cpu->address.floating = false;
    cpu->address.a = tap(wiring, NET_CPU_A, address & ~pulled_low);
    control->m1_n = tap(wiring, NET_M1, control->m1_n);
    control->mreq_n =
        tap(wiring, NET_MREQ, control->mreq_n && !(has_master && DEVICES(wiring, mreq)));
    control->iorq_n =
        tap(wiring, NET_IORQ, control->iorq_n && !(has_master && DEVICES(wiring, iorq)));
    control->rd_n = tap(wiring, NET_RD, control->rd_n && !(has_master && DEVICES(wiring, rd)));
    control->wr_n = tap(wiring, NET_WR, control->wr_n && !(has_master && DEVICES(wiring, wr)));
    control->rfsh_n = tap(wiring, NET_RFSH, control->rfsh_n);
    control->halt_n = tap(wiring, NET_HALT, control->halt_n);
    control->busak_n = tap(wiring, NET_BUSAK, control->busak_n);
    if (cpu->data.drivers)
        tap_data(wiring, OUTPUT_CPU_D, &cpu->data);
}

/* The inputs that only a device or a button pulls. */
PER_EDGE void wire_requests(taps wiring, bool is_reset, zx_control_bus *control)
{
    control->busrq_n = tap(wiring, NET_BUSRQ, !DEVICES(wiring, busrq));
    control->reset_n = tap(wiring, NET_RESET, !is_reset && !DEVICES(wiring, reset));
}

PER_EDGE uint8_t tap_keyboard(taps wiring, unsigned columns)
{
    return (uint8_t)tap(wiring, NET_KEYBOARD,
                        columns & ~(wiring.open ? wiring.open->devices.all.keys : 0U));
}

PER_EDGE uint8_t tap_video(taps wiring, uint8_t level)
{
    if (HAS_FAULTS(wiring) && wiring.open->forces->low[NET_VIDEO])
        return ZX_VIDEO_SYNC;
    return HAS_FAULTS(wiring) && wiring.open->forces->high[NET_VIDEO] ? ZX_VIDEO_WHITE : level;
}

PER_EDGE void join_devices(taps wiring, zx_data_bus *bus)
{
    if (DEVICES(wiring, drives_d))
        drive_data(bus, wiring.open->devices.all.d, wiring.open->devices.drivers);
}

PER_EDGE void apply_dead_cells(const board_faults *faults, unsigned home, zx_data_bus *ram)
{
    for (const dead_cell *dead = faults->dead_cells;
         dead < faults->dead_cells + faults->dead_cell_count; dead++) {
        if (dead->address == home)
            ram->d = (uint8_t)(dead->level ? ram->d | dead->mask : ram->d & ~dead->mask);
    }
}

PER_EDGE bool clock_is_stuck(const board_faults *faults)
{
    return faults->stuck.low[NET_CLOCK] | faults->stuck.high[NET_CLOCK];
}

/* Through a resistor, a side follows the other unless something drives it directly. */
PER_EDGE void wire_data_resistors(taps wiring, zx_data_bus *cpu_side, zx_data_bus *memory_side)
{
    if (!cpu_side->drivers) {
        tap_data(wiring, NET_MEMORY_D, memory_side);
        *cpu_side = *memory_side;
        tap_data(wiring, NET_CPU_D, cpu_side);
        return;
    }
    tap_data(wiring, NET_CPU_D, cpu_side);
    if (!memory_side->drivers)
        *memory_side = *cpu_side;
    tap_data(wiring, NET_MEMORY_D, memory_side);
}

#endif
