/* The public machine API, over the ZX81 board. */
#include "zx81sim/machine.h"

#include "sim/machine/mods.h"
#include "sim/util/error.h"

#include <stdlib.h>
#include <string.h>

struct zx_machine {
    uint64_t edges;
    zx81 board;
};

const zx_choice zx_machine_choices[] = {
    {"zx81", "Sinclair ZX81 with the 2C184E ULA"},
    {0},
};

static bool plan_build(const zx_config *config, zx81_build *build, zx_error *error)
{
    const size_t ram = config->ram_bytes ? config->ram_bytes : STATIC_RAM_MAX_BYTES;

    if (config->machine && strcmp(config->machine, "zx81") != 0)
        return set_error(error, "there is no machine called '%s'; see 'zx81sim list machines'",
                         config->machine);
    if (!config->rom || config->rom_bytes != MASK_ROM_BYTES)
        return set_error(error, "a ZX81 ROM has %d bytes, not %zu", MASK_ROM_BYTES,
                         config->rom_bytes);
    if (ram != 1024 && ram != 2048 && ram != 16384)
        return set_error(error, "a ZX81 takes 1k, 2k or 16k of RAM, not %zu bytes", ram);
    if (config->hz != 0 && config->hz != 50 && config->hz != 60)
        return set_error(error, "a ZX81 is linked for 50 or 60 Hz, not %u", config->hz);
    if (config->hcount >= ULA_LINE_CLOCKS)
        return set_error(error, "the line counter (hcount) runs from 0 to %d, not to %u",
                         ULA_LINE_CLOCKS - 1, config->hcount);

    *build = (zx81_build){
        .rom = config->rom, .ram_bytes = (unsigned)ram, .link_60_hz = config->hz == 60};
    return apply_mods(config, build, error);
}

zx_machine *zx_machine_create(const zx_config *config, zx_error *error)
{
    zx81_build build;
    if (!plan_build(config, &build, error))
        return NULL;

    zx_machine *machine = calloc(1, sizeof *machine);
    if (!machine) {
        set_error(error, "out of memory");
        return NULL;
    }
    zx81_power_on(&machine->board, &build, (uint8_t)config->hcount);
    return machine;
}

void zx_machine_destroy(zx_machine *machine)
{
    free(machine);
}

void zx_machine_run(zx_machine *machine, size_t edges, uint8_t *video)
{
    zx81_run(&machine->board, edges, video);
    machine->edges += edges;
}

size_t zx_machine_run_probed(zx_machine *machine, size_t edges, zx_probe probe, void *context)
{
    zx_sample sample = {0};
    size_t done = 0;

    for (bool go_on = true; go_on && done < edges; done++) {
        sample.edge = machine->edges++;
        zx81_step(&machine->board, &sample);
        go_on = probe(context, &sample);
    }
    return done;
}

uint64_t zx_machine_edges(const zx_machine *machine)
{
    return machine->edges;
}

uint32_t zx_machine_edge_rate(const zx_machine *machine)
{
    (void)machine;
    return ZX81_EDGE_RATE;
}

const char *zx_machine_name(const zx_machine *machine)
{
    (void)machine;
    return "zx81";
}

const zx_signal *zx_machine_signals(const zx_machine *machine, size_t *count)
{
    (void)machine;
    *count = zx81_signal_count;
    return zx81_signals;
}

void zx_machine_set_keys(zx_machine *machine, uint64_t pressed)
{
    key_matrix_press(&machine->board.keyboard, pressed);
}

void zx_machine_set_ear(zx_machine *machine, bool pulse)
{
    machine->board.ear = pulse;
}

uint8_t zx_machine_peek(const zx_machine *machine, uint16_t address)
{
    return zx81_peek(&machine->board, address);
}

void zx_machine_poke(zx_machine *machine, uint16_t address, uint8_t value)
{
    zx81_poke(&machine->board, address, value);
}

zx_place zx_machine_locate(const zx_machine *machine, uint16_t address)
{
    return zx81_locate(&machine->board, address);
}
