#include "rtl_model/boards/zx81_outside.h"

#include "rtl_model/boards/zx81_watch.h"

#include <string.h>

PER_EDGE void wire_connector(const zx81 *board, const zx_bus *cpu, const zx81_memory_side *memory,
                             uint8_t video, zx_edge_pins *pins)
{
    connector_wire(&board->connector, cpu, board->edge, pins);
    pins->d = memory->data.d;
    pins->romcs_n = memory->romcs_n;
    pins->ramcs_n = memory->ramcs_n;
    pins->rom_a = memory->rom_address;
    pins->video = video;
}

bool devices_drive(const zx81 *board, const nets *net, outside *open)
{
    zx_edge_pins pins;

    wire_connector(board, &net->cpu, &net->memory, net->video, &pins);
    return connector_answer(&board->connector, &pins, &open->devices);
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
    return (board->connector.count && devices_drive(board, net, open)) || pulls;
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

static void watch_outside(zx81 *board, const outside *open, zx_address_bus cpu, const nets *net)
{
    const zx81_faults *faults = &board->faults;

    for (const short_circuit *bridge = faults->shorts;
         bridge < faults->shorts + faults->short_count; bridge++) {
        if (is_low(open, bridge->ends[0]) && (is_driven_high(open, net, bridge->ends[0]) ||
                                              is_driven_high(open, net, bridge->ends[1])))
            note_incident(board, (zx_incident){.kind = ZX_INCIDENT_SHORT, .fault = bridge->fault},
                          board->edge, cpu.a);
    }
    if (open->devices.all.interrupt && cpu.a & A6 && !cpu.floating)
        note_incident(board, (zx_incident){.kind = ZX_INCIDENT_INT_CLASH}, board->edge, cpu.a);
}

void devices_clock(const zx81 *board, const nets *net)
{
    zx_edge_pins pins;

    wire_connector(board, &net->cpu, &net->memory, net->video, &pins);
    connector_clock(&board->connector, &pins);
}

bool devices_only_watch(const zx81 *board, zx_sample *sample)
{
    const zx81_sample *own = (const zx81_sample *)sample->board;
    connector_drive drive = {0};
    zx_edge_pins pins;

    wire_connector(board, &sample->bus, &own->memory, sample->video, &pins);
    if (connector_answer(&board->connector, &pins, &drive))
        return false;
    connector_finish(&board->connector, &pins, &drive, sample);
    return true;
}

/* Most of it is filled in as the nets settle, and to clear it all would take as long as that. */
void start_outside(outside *open, const net_forces *forces)
{
    open->forces = forces;
    memset(&open->devices, 0, sizeof open->devices);
}

void finish_outside(zx81 *board, const outside *open, zx_address_bus cpu, const nets *net,
                    zx_sample *sample)
{
    watch_outside(board, open, cpu, net);
    if (board->connector.count) {
        zx_edge_pins pins;
        wire_connector(board, &net->cpu, &net->memory, net->video, &pins);
        connector_finish(&board->connector, &pins, &open->devices, sample);
    }
}
