/* Memotech's Centronics interface. It takes its data from A15-A8 of an
 * IN. Port 2F presents the byte and gives the printer's status, and 3F strobes it. */
#include "rtl_model/addons/device_parts.h"

enum {
    STATUS = 0x2F,
    STROBE = 0x3F,
    /* Which bit is BUSY is not known, so all are low. */
    READY = 0,
};

typedef struct centronics {
    const zx_outlet *outlet;
    uint8_t data;
    bool strobe;
} centronics;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ((centronics *)state)->outlet = setup->outlet;
    return NULL;
}

static bool is_read(const zx_edge_pins *pins)
{
    return reads_port(pins, 0xFF, STATUS) || reads_port(pins, 0xFF, STROBE);
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    (void)state;
    if (is_read(pins))
        answer(out, READY);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    centronics *port = state;
    const bool strobe = reads_port(pins, 0xFF, STROBE);

    if (is_read(pins))
        port->data = (uint8_t)(pins->a >> 8);
    if (strobe && !port->strobe)
        zx_outlet_send(port->outlet, (zx_output){pins->edge, ZX_OUTPUT_BYTE, port->data});
    port->strobe = strobe;
}

static const zx_device_signal signals[] = {
    {"data", "to the printer", 8, offsetof(centronics, data)},
    {"strobe", "it takes the byte", 1, offsetof(centronics, strobe)},
};

static const zx_device_select selects[] = {{true, 0xFF, STATUS}, {true, 0xFF, STROBE}};

const zx_device centronics_device = {DEVICE_OF("centronics", centronics),
                                     WITH_SIGNALS(signals),
                                     WITH_SELECTS(selects),
                                     .power_on = power_on,
                                     .drive = drive,
                                     .clock = clock_edge,
                                     .outputs = 1 << ZX_OUTPUT_BYTE};
