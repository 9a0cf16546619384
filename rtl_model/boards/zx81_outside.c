#include "rtl_model/boards/zx81_outside.h"

#include "rtl_model/boards/zx81_watch.h"

#include <string.h>

static zx_edge_pins edge_pins(const nets *net)
{
    const zx_control_bus *control = &net->cpu.control;

    return (zx_edge_pins){
        .a = net->cpu.address.a,
        .d = net->memory.data.d,
        .clk = control->clk,
        .m1_n = control->m1_n,
        .mreq_n = control->mreq_n,
        .iorq_n = control->iorq_n,
        .rd_n = control->rd_n,
        .wr_n = control->wr_n,
        .rfsh_n = control->rfsh_n,
        .halt_n = control->halt_n,
        .busak_n = control->busak_n,
        .wait_n = control->wait_n,
        .int_n = control->int_n,
        .nmi_n = control->nmi_n,
        .busrq_n = control->busrq_n,
        .reset_n = control->reset_n,
        .romcs_n = net->memory.romcs_n,
        .ramcs_n = net->memory.ramcs_n,
    };
}

static void join_device(outside *open, const zx_edge_drive *one, size_t index)
{
    zx_edge_drive *all = &open->devices;

    if (one->drives_d) {
        all->d = all->drives_d ? all->d & one->d : one->d;
        open->device_drivers |= all->drives_d ? ZX_DRIVER_ANOTHER_DEVICE : ZX_DRIVER_DEVICE;
        open->driving_devices |= (uint8_t)(1U << index);
        all->drives_d = true;
    }
    if (one->drives_a) {
        all->a = all->drives_a ? all->a & one->a : one->a;
        all->mreq |= one->mreq;
        all->iorq |= one->iorq;
        all->rd |= one->rd;
        all->wr |= one->wr;
        all->drives_a = true;
    }
    all->wait |= one->wait;
    all->interrupt |= one->interrupt;
    all->nmi |= one->nmi;
    all->busrq |= one->busrq;
    all->reset |= one->reset;
    all->disables_rom |= one->disables_rom;
    all->disables_ram |= one->disables_ram;
}

bool devices_drive(const zx81 *board, const nets *net, outside *open)
{
    const zx_edge_pins pins = edge_pins(net);
    const unsigned drove = open->driving_devices;
    unsigned char before[sizeof open->devices];

    memcpy(before, &open->devices, sizeof before);
    memset(&open->devices, 0, sizeof open->devices);
    open->device_drivers = open->driving_devices = 0;
    for (size_t i = 0; i < board->device_count; i++) {
        const fitted_device *fitted = &board->devices[i];
        zx_edge_drive out = {0};
        if (fitted->device->drive)
            fitted->device->drive(fitted->state, &pins, &out);
        join_device(open, &out, i);
    }
    return drove != open->driving_devices ||
           memcmp(before, (unsigned char *)&open->devices, sizeof before) != 0;
}

static bool is_low(const outside *open, wire end)
{
    const unsigned level = open->unforced[end.net] | open->forces->high[end.net];
    return !(level & ~open->forces->low[end.net] & end.mask);
}

/* True if that brings another net down. */
static bool shorts_pull(const zx81_faults *faults, outside *open)
{
    bool pulls = false;

    for (const short_circuit *bridge = faults->shorts;
         bridge < faults->shorts + faults->short_count; bridge++) {
        for (int end = 0; end < 2; end++) {
            const wire other = bridge->ends[!end];
            if (is_low(open, bridge->ends[end]) && !is_low(open, other)) {
                open->with_shorts = *open->forces;
                open->forces = &open->with_shorts;
                open->with_shorts.low[other.net] |= other.mask;
                pulls = true;
            }
        }
    }
    return pulls;
}

bool outside_answers(const zx81 *board, const nets *net, outside *open)
{
    const bool pulls = shorts_pull(&board->faults, open);
    return (board->device_count && devices_drive(board, net, open)) || pulls;
}

/* A data net that only its pull-up holds high gives way without a fight. */
static bool is_driven_high(const outside *open, const nets *net, wire end)
{
    const bool is_pulled_up = end.net == NET_WAIT || end.net == NET_BUSRQ || end.net == NET_RESET ||
                              end.net == NET_KEYBOARD ||
                              (end.net == NET_CPU_D && !net->cpu.data.drivers) ||
                              (end.net == NET_MEMORY_D && !net->memory.data.drivers);
    return open->unforced[end.net] & end.mask && !is_pulled_up;
}

static void watch_outside(zx81 *board, const outside *open, const zx_bus *cpu, const nets *net)
{
    const zx81_faults *faults = &board->faults;

    for (const short_circuit *bridge = faults->shorts;
         bridge < faults->shorts + faults->short_count; bridge++) {
        if (is_low(open, bridge->ends[0]) && (is_driven_high(open, net, bridge->ends[0]) ||
                                              is_driven_high(open, net, bridge->ends[1])))
            note_incident(board, (zx_incident){.kind = ZX_INCIDENT_SHORT, .fault = bridge->fault},
                          board->edge, cpu->address.a);
    }
    if (open->devices.interrupt && cpu->address.a & A6 && !cpu->address.floating)
        note_incident(board, (zx_incident){.kind = ZX_INCIDENT_INT_CLASH}, board->edge,
                      cpu->address.a);
}

void devices_clock(const zx81 *board, const nets *net)
{
    const zx_edge_pins pins = edge_pins(net);

    for (const fitted_device *fitted = board->devices;
         fitted < board->devices + board->device_count; fitted++) {
        if (fitted->device->clock)
            fitted->device->clock(fitted->state, &pins);
    }
}

static void record_devices(const zx81 *board, uint16_t *values)
{
    for (const fitted_device *fitted = board->devices;
         fitted < board->devices + board->device_count; fitted++) {
        for (size_t i = 0; i < fitted->device->signal_count; i++) {
            const zx_device_signal *signal = &fitted->device->signals[i];
            const uint8_t *field = (const uint8_t *)fitted->state + signal->offset;
            uint16_t value = *field;

            if (signal->bits > 8)
                memcpy(&value, field, sizeof value);
            value &= (uint16_t)((1U << signal->bits) - 1);
            /* zx_signal_read takes a narrow signal from the first byte. */
            if (signal->bits > 8)
                *values = value;
            else
                *(uint8_t *)values = (uint8_t)value;
            values++;
        }
    }
}

/* Most of it is filled in as the nets settle, and to clear it all would take as long as that. */
void start_outside(outside *open, const net_forces *forces)
{
    open->forces = forces;
    memset(&open->devices, 0, sizeof open->devices);
    open->device_drivers = open->driving_devices = 0;
}

void finish_outside(zx81 *board, const outside *open, const zx_bus *cpu, const nets *net,
                    zx_sample *sample)
{
    watch_outside(board, open, cpu, net);
    if (board->device_count) {
        record_devices(board, sample->devices);
        devices_clock(board, net);
    }
}
