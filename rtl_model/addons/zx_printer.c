/* The ZX Printer, at any port with A2 low. A belt carries a stylus across the paper, and a disc
 * marks off its 256 dots. The paper moves on by one row for each crossing.
 *
 *     OUT  D7 stylus on    D2 motor off    D1 slow     clears both latches
 *     IN   D7 the stylus has met the paper    D6 low    D0 the disc has given a pulse
 *
 * The times are the manual's: 32 ms on 100 mm of paper, 92 mm of it for the dots, and 16 ms off. */
#include "rtl_model/addons/device_parts.h"

enum {
    A2 = 1 << 2,
    STYLUS = 1 << 7,
    STOP = 1 << 2,
    SLOW = 1 << 1,
    UNUSED_BITS = 0x3E,

    DOT_MICROSECONDS = 115,
    MARGIN_MICROSECONDS = 1280,
    RETURN_MICROSECONDS = 16000,

    /* What a stylus passes: the paper's edge, then a pulse before each dot and after the last. */
    PAPER_EDGE = 0,
    FIRST_PULSE = 1,
    LAST_PULSE = FIRST_PULSE + ZX_DOTS_IN_A_ROW,
};

typedef struct zx_printer {
    const zx_outlet *outlet;
    uint64_t edge;
    uint64_t distance; /* to the next mark, in what the belt moves in one edge while it is slow */
    uint32_t edge_rate;
    uint16_t mark;
    uint8_t control;
    bool met_paper;
    bool has_pulse;
    uint8_t row[ZX_DOTS_IN_A_ROW / 8];
} zx_printer;

static uint64_t distance_in(const zx_printer *printer, unsigned microseconds)
{
    return UINT64_C(2) * microseconds * printer->edge_rate / 1000000;
}

static const char *power_on(void *state, const zx_device_setup *setup)
{
    zx_printer *printer = state;

    *printer =
        (zx_printer){.outlet = setup->outlet, .edge_rate = setup->edge_rate, .control = STOP};
    printer->distance = distance_in(printer, RETURN_MICROSECONDS);
    return NULL;
}

/* Gives the time to the next. A dot is as the stylus was when it had crossed it. */
static unsigned pass_mark(zx_printer *printer)
{
    const unsigned mark = printer->mark++;

    if (mark == PAPER_EDGE) {
        printer->met_paper = true;
        return MARGIN_MICROSECONDS;
    }
    printer->has_pulse = true;
    if (mark > FIRST_PULSE) {
        uint8_t *dots = &printer->row[(mark - FIRST_PULSE - 1) / 8];
        *dots = (uint8_t)(*dots << 1 | printer->control >> 7);
    }
    if (mark < LAST_PULSE)
        return DOT_MICROSECONDS;

    for (size_t i = 0; i < sizeof printer->row; i++)
        zx_outlet_send(printer->outlet,
                       (zx_output){printer->edge, ZX_OUTPUT_DOTS, printer->row[i]});
    printer->mark = PAPER_EDGE;
    return MARGIN_MICROSECONDS + RETURN_MICROSECONDS;
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const zx_printer *printer = state;

    if (reads_port(pins, A2, 0))
        answer(out, (printer->met_paper ? STYLUS : printer->control & STYLUS) | UNUSED_BITS |
                        printer->has_pulse);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    zx_printer *printer = state;
    const unsigned speed = printer->control & STOP ? 0 : printer->control & SLOW ? 1 : 2;
    uint64_t moved = speed * (pins->edge - printer->edge);

    printer->edge = pins->edge;
    for (; moved >= printer->distance; printer->distance = distance_in(printer, pass_mark(printer)))
        moved -= printer->distance;
    printer->distance -= moved;

    if (writes_port(pins, A2, 0)) {
        printer->control = pins->d;
        printer->met_paper = printer->has_pulse = false;
    }
}

static const zx_device_signal signals[] = {
    {"control", "as last written", 8, offsetof(zx_printer, control)},
    {"paper", "the stylus has met the paper", 1, offsetof(zx_printer, met_paper)},
    {"encoder", "the disc has given a pulse", 1, offsetof(zx_printer, has_pulse)},
};

static const zx_device_select selects[] = {{true, A2, 0}};

const zx_device zx_printer_device = {DEVICE_OF("zxprinter", zx_printer),
                                     WITH_SIGNALS(signals),
                                     WITH_SELECTS(selects),
                                     .power_on = power_on,
                                     .drive = drive,
                                     .clock = clock_edge,
                                     .outputs = 1 << ZX_OUTPUT_DOTS};
