#include "rtl_model/boards/zx81_outside.h"

PER_EDGE void wire_connector(const zx81 *board, const zx_bus *cpu, const memory_side_nets *memory,
                             uint8_t video, zx_edge_pins *pins)
{
    connector_wire(&board->base.connector, cpu, board->base.edge, pins);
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
    return connector_answer(&board->base.connector, &pins, &open->devices);
}

bool outside_answers(const zx81 *board, const nets *net, outside *open)
{
    const bool pulls = shorts_pull(&board->base.faults, open);
    return (board->base.connector.count && devices_drive(board, net, open)) || pulls;
}

static void watch_outside(chassis *base, const outside *open, zx_address_bus cpu, const nets *net)
{
    watch_shorts(base, open,
                 (net->cpu.data.drivers ? 0 : NET_BIT(NET_CPU_D)) |
                     (net->memory.data.drivers ? 0 : NET_BIT(NET_MEMORY_D)),
                 cpu.a);
    if (open->devices.all.interrupt && cpu.a & A6 && !cpu.floating)
        note_incident(base, (zx_incident){.kind = ZX_INCIDENT_INT_CLASH}, base->edge, cpu.a);
}

void devices_clock(const zx81 *board, const nets *net)
{
    zx_edge_pins pins;

    wire_connector(board, &net->cpu, &net->memory, net->video, &pins);
    connector_clock(&board->base.connector, &pins);
}

bool devices_only_watch(const zx81 *board, zx_sample *sample)
{
    const zx81_sample *own = (const zx81_sample *)sample->board;
    connector_drive drive = {0};
    zx_edge_pins pins;

    wire_connector(board, &sample->bus, &own->memory, sample->video, &pins);
    if (connector_answer(&board->base.connector, &pins, &drive))
        return false;
    connector_finish(&board->base.connector, &pins, &drive, sample);
    return true;
}

void finish_outside(zx81 *board, const outside *open, zx_address_bus cpu, const nets *net,
                    zx_sample *sample)
{
    watch_outside(&board->base, open, cpu, net);
    if (board->base.connector.count) {
        zx_edge_pins pins;
        wire_connector(board, &net->cpu, &net->memory, net->video, &pins);
        connector_finish(&board->base.connector, &pins, &open->devices, sample);
    }
}
