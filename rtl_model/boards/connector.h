/* The devices on a board's edge connector, taken together. Start from zero. */
#ifndef RTL_MODEL_CONNECTOR_H
#define RTL_MODEL_CONNECTOR_H

#include "rtl_model/inline.h"
#include "zx81sim/machine.h"

typedef struct fitted_device {
    const zx_device *device;
    void *state;
} fitted_device;

typedef struct connector {
    size_t count;
    fitted_device devices[ZX_MAX_DEVICES];
    uint64_t controls;
    bool sees_every_edge; /* one of them has no address decoder */
    /* What their decoders may let through, by the high byte of an address or the low of a port. */
    bool may_select[2][256];
} connector;

/* Start from zero. */
typedef struct connector_drive {
    zx_edge_drive all;
    uint8_t drivers; /* ZX_DRIVER_ bits */
    uint8_t driving; /* a bit for each device that drives the data bus */
    bool has_video;
    uint8_t video;
} connector_drive;

void connector_add(connector *edge, const zx_device *device, void *state);

bool connector_decodes(const connector *edge, bool is_port, unsigned address);

/* Of the devices that have a decoder. */
PER_EDGE bool connector_is_selected(const connector *edge, bool is_port, unsigned address)
{
    return RARELY(edge->may_select[is_port][is_port ? address & 0xFF : address >> 8]) &&
           connector_decodes(edge, is_port, address);
}

/* The CPU's pins in the middle of a read, a write of that value, or an IN. */
zx_bus bus_during(zx_cycle cycle, uint16_t address, uint8_t value);

/* The pins that every board takes straight from the CPU. */
zx_edge_pins connector_pins(const connector *edge, const zx_bus *bus, uint64_t now);

/* True if that changes a net of the board. */
bool connector_answer(const connector *edge, const zx_edge_pins *pins, connector_drive *drive);

void connector_clock(const connector *edge, const zx_edge_pins *pins);

/* Their signals, for a zx_sample. */
void connector_record(const connector *edge, uint16_t *values);

#endif
