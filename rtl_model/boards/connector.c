#include "rtl_model/boards/connector.h"

#include <string.h>

#define EACH_DEVICE(fitted, edge)                                                                  \
    for (const fitted_device *fitted = (edge)->devices; fitted < (edge)->devices + (edge)->count;  \
         fitted++)

void connector_add(connector *edge, const zx_device *device, void *state)
{
    edge->devices[edge->count++] = (fitted_device){device, state};
    edge->sees_every_edge |= !device->select_count;
    for (size_t i = 0; i < device->select_count; i++) {
        const zx_device_select *select = &device->selects[i];
        const unsigned shift = select->is_port ? 0 : 8;

        for (unsigned byte = 0; byte < 256; byte++)
            edge->may_select[select->is_port][byte] |=
                !((byte ^ select->match >> shift) & select->mask >> shift & 0xFF);
    }
}

bool connector_decodes(const connector *edge, bool is_port, unsigned address)
{
    EACH_DEVICE (fitted, edge) {
        for (size_t i = 0; i < fitted->device->select_count; i++) {
            const zx_device_select *select = &fitted->device->selects[i];
            if (select->is_port == is_port && (address & select->mask) == select->match)
                return true;
        }
    }
    return false;
}

zx_bus bus_during(zx_cycle cycle, uint16_t address, uint8_t value)
{
    const bool writes = cycle == ZX_CYCLE_WRITE;

    return (zx_bus){
        .control = {.m1_n = true,
                    .mreq_n = cycle == ZX_CYCLE_IN,
                    .iorq_n = cycle != ZX_CYCLE_IN,
                    .rd_n = writes,
                    .wr_n = !writes,
                    .rfsh_n = true,
                    .halt_n = true,
                    .busak_n = true},
        .data = {writes ? value : 0xFF, writes ? ZX_DRIVER_CPU : 0},
        .address.a = address,
    };
}

zx_edge_pins connector_pins(const connector *edge, const zx_bus *bus, uint64_t now)
{
    const zx_control_bus *control = &bus->control;

    return (zx_edge_pins){
        .a = bus->address.a,
        .d = bus->data.d,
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
        .edge = now,
        .controls = edge->controls,
    };
}

/* `room` is for a copy without the nets that are inside the case. */
static const zx_edge_pins *seen_by(const zx_device *device, const zx_edge_pins *pins,
                                   zx_edge_pins *room)
{
    if (device->is_wired_inside)
        return pins;
    *room = *pins;
    room->video = 0;
    room->rom_a = 0;
    return room;
}

static void join(connector_drive *drive, const zx_edge_drive *one, size_t index)
{
    zx_edge_drive *all = &drive->all;

    if (one->drives_d) {
        all->d = all->drives_d ? all->d & one->d : one->d;
        drive->drivers |= all->drives_d ? ZX_DRIVER_ANOTHER_DEVICE : ZX_DRIVER_DEVICE;
        drive->driving |= (uint8_t)(1U << index);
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
    if (one->drives_video) {
        drive->has_video = true;
        drive->video = one->video & (2 * ZX_VIDEO_COLOUR - 1);
    }
    all->wait |= one->wait;
    all->interrupt |= one->interrupt;
    all->nmi |= one->nmi;
    all->busrq |= one->busrq;
    all->reset |= one->reset;
    all->disables_rom |= one->disables_rom;
    all->disables_ram |= one->disables_ram;
    all->withholds_mreq |= one->withholds_mreq;
    all->keys |= one->keys;
}

bool connector_answer(const connector *edge, const zx_edge_pins *pins, connector_drive *drive)
{
    const unsigned drove = drive->driving;
    unsigned char before[sizeof drive->all];

    memcpy(before, &drive->all, sizeof before);
    memset(drive, 0, sizeof *drive);
    EACH_DEVICE (fitted, edge) {
        zx_edge_drive out = {0};
        zx_edge_pins room;

        if (!fitted->device->drive)
            continue;
        fitted->device->drive(fitted->state, seen_by(fitted->device, pins, &room), &out);
        out.keys = fitted->device->is_wired_inside ? out.keys : 0;
        join(drive, &out, (size_t)(fitted - edge->devices));
    }
    return drove != drive->driving ||
           memcmp(before, (unsigned char *)&drive->all, sizeof before) != 0;
}

void connector_clock(const connector *edge, const zx_edge_pins *pins)
{
    EACH_DEVICE (fitted, edge) {
        zx_edge_pins room;

        if (fitted->device->clock)
            fitted->device->clock(fitted->state, seen_by(fitted->device, pins, &room));
    }
}

void connector_record(const connector *edge, uint16_t *values)
{
    EACH_DEVICE (fitted, edge) {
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
