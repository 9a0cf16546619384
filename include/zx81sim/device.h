/* An add-on for the edge connector. It sees the connector's pins and nothing else.
 *
 *     static void clock_edge(void *state, const zx_edge_pins *pins) { ... }
 *     const zx_device zx81sim_device = {
 *         .version = ZX_DEVICE_VERSION, .name = "port", .state_bytes = 1, .clock = clock_edge};
 *
 *     cc -shared -fPIC port.c -o port.so
 *     zx81sim run --device port.so
 *
 * A plug-in links with nothing of zx81sim's. Later versions of these structs only add fields at
 * the end, and a device built for an earlier version keeps working. */
#ifndef ZX81SIM_DEVICE_H
#define ZX81SIM_DEVICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ZX_DEVICE_VERSION 1

/* The levels on the connector. A name ending in _n is active low. */
typedef struct zx_edge_pins {
    uint16_t a; /* the CPU's side of the address resistors */
    uint8_t d;  /* the memory's side of the data resistors */
    bool clk;
    bool m1_n;
    bool mreq_n;
    bool iorq_n;
    bool rd_n;
    bool wr_n;
    bool rfsh_n;
    bool halt_n;
    bool busak_n;
    bool wait_n;
    bool int_n;
    bool nmi_n;
    bool busrq_n;
    bool reset_n;
    bool romcs_n;
    bool ramcs_n;
} zx_edge_pins;

/* What a device puts on them. All zero is a device that does nothing. */
typedef struct zx_edge_drive {
    bool drives_d;
    uint8_t d;

    /* Each pulls its line low. /INT is wired to A6, which goes with it. */
    bool wait;
    bool interrupt;
    bool nmi;
    bool busrq;
    bool reset;

    /* Each holds its select high, against the resistor from the ULA. */
    bool disables_rom;
    bool disables_ram;

    /* For a bus master. These count only while /BUSAK is low; true makes a strobe active. */
    bool drives_a;
    uint16_t a;
    bool mreq;
    bool iorq;
    bool rd;
    bool wr;
} zx_edge_drive;

/* A field of the state that appears in traces, as DEVICE.NAME. */
typedef struct zx_device_signal {
    const char *name; /* letters, digits and '_' */
    const char *meaning;
    uint8_t bits;  /* up to 8 for a bool or a uint8_t, up to 16 for a uint16_t */
    size_t offset; /* from offsetof */
} zx_device_signal;

/* Any of the functions may be NULL. */
typedef struct zx_device {
    uint32_t version; /* ZX_DEVICE_VERSION */
    const char *name; /* letters, digits and '_' */

    /* Each machine gets a state of its own, which starts as zeros. */
    size_t state_bytes;
    const zx_device_signal *signals;
    size_t signal_count;

    /* `argument` is "" if none was given. Gives NULL, or else the reason that it cannot start. */
    const char *(*power_on)(void *state, const char *argument);

    /* The gates. It is called until the nets settle, so it must change nothing but `out`, which
     * starts as zeros. */
    void (*drive)(const void *state, const zx_edge_pins *pins, zx_edge_drive *out);

    /* The flip-flops. It is called once in each half clock, with the nets settled. */
    void (*clock)(void *state, const zx_edge_pins *pins);

    void (*power_off)(void *state);
} zx_device;

/* What a plug-in defines. */
#ifdef __cplusplus
extern "C" const zx_device zx81sim_device;
#else
extern const zx_device zx81sim_device;
#endif

#endif
