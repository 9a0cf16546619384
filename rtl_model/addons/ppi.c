/* The Explorers Guide's 24 lines of I/O: an 8255 in mode 0, with ports A, B and C at C000-C002 and
 * its control register at C003. Fetches there still find the display file. */
#include "rtl_model/addons/device_parts.h"

#include <stdlib.h>

enum {
    START = 0xC000,
    PORT_C = 2,
    CONTROL = 3,
    SETS_MODE = 0x80,
    ALL_INPUTS = 0x9B,
};

typedef struct ppi {
    uint8_t mode;
    uint8_t outside[CONTROL]; /* the levels on lines that are inputs */
    uint8_t latches[CONTROL];
    uint8_t lines[CONTROL];
} ppi;

static void drive_lines(ppi *chip)
{
    const uint8_t inputs[] = {chip->mode & 0x10 ? 0xFF : 0, chip->mode & 0x02 ? 0xFF : 0,
                              (chip->mode & 0x08 ? 0xF0 : 0) | (chip->mode & 0x01 ? 0x0F : 0)};

    for (unsigned port = 0; port < CONTROL; port++)
        chip->lines[port] =
            (uint8_t)((chip->outside[port] & inputs[port]) | (chip->latches[port] & ~inputs[port]));
}

static const char *power_on(void *state, const zx_device_setup *setup)
{
    ppi *chip = state;
    const char *text = *setup->argument ? setup->argument : "FFFFFF";
    const unsigned long levels = strtoul(text, NULL, 16);

    if (strspn(text, "0123456789abcdefABCDEF") != 2 * CONTROL || text[2 * CONTROL])
        return "it takes six hex digits, for the inputs of ports A, B and C";
    for (unsigned port = 0; port < CONTROL; port++)
        chip->outside[port] = (uint8_t)(levels >> 8 * (PORT_C - port));
    chip->mode = ALL_INPUTS;
    drive_lines(chip);
    return NULL;
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const ppi *chip = state;

    if (!is_addressed(pins, START, CONTROL + 1) || !is_data_cycle(pins))
        return;
    stand_in_for_ram(pins, out, pins->a == START + CONTROL ? 0xFF : chip->lines[pins->a - START]);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    ppi *chip = state;
    const unsigned line = 1U << (pins->d >> 1 & 7);

    if (!is_written(pins, START, CONTROL + 1))
        return;
    if (pins->a != START + CONTROL) {
        chip->latches[pins->a - START] = pins->d;
    } else if (pins->d & SETS_MODE) {
        chip->mode = pins->d;
        memset(chip->latches, 0, sizeof chip->latches);
    } else {
        chip->latches[PORT_C] =
            (uint8_t)((chip->latches[PORT_C] & ~line) | (pins->d & 1 ? line : 0));
    }
    drive_lines(chip);
}

static const zx_device_signal signals[] = {
    {"mode", "the control register", 8, offsetof(ppi, mode)},
    {"a", "port A's lines", 8, offsetof(ppi, lines[0])},
    {"b", "port B's", 8, offsetof(ppi, lines[1])},
    {"c", "port C's", 8, offsetof(ppi, lines[2])},
};

static const zx_device_select selects[] = {{false, 0xFFFC, START}};

const zx_device ppi_device = {DEVICE_OF("ppi", ppi), WITH_SIGNALS(signals), WITH_SELECTS(selects),
                              .power_on = power_on,  .drive = drive,        .clock = clock_edge};
