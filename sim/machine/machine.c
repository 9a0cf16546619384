/* The public machine API, over the ZX81 board. */
#include "zx81sim/machine.h"

#include "sim/machine/build_plan.h"
#include "sim/machine/devices.h"
#include "sim/util/error.h"

#include <stdlib.h>
#include <string.h>

struct zx_machine {
    zx81 board;
    uint32_t edge_rate;
    device_labels labels;
    zx_signal signals[]; /* the board's, then the devices' */
};

zx_machine *zx_machine_create(const zx_config *config, zx_error *error)
{
    zx81_build build;
    if (!plan_build(config, &build, error))
        return NULL;

    zx_machine *machine = calloc(1, sizeof *machine + (zx81_signal_count + ZX_MAX_DEVICE_SIGNALS) *
                                                          sizeof(zx_signal));
    if (!machine) {
        set_error(error, "out of memory");
        return NULL;
    }
    zx81_power_on(&machine->board, &build);
    machine->edge_rate = build.edge_rate;
    memcpy(machine->signals, zx81_signals, zx81_signal_count * sizeof(zx_signal));

    for (size_t i = 0; i < config->device_count; i++) {
        if (!fit_device(&config->devices[i], &machine->board, &machine->labels,
                        machine->signals + zx81_signal_count, error)) {
            zx_machine_destroy(machine);
            return NULL;
        }
    }
    return machine;
}

void zx_machine_destroy(zx_machine *machine)
{
    if (machine)
        remove_devices(&machine->board);
    free(machine);
}

void zx_machine_run(zx_machine *machine, size_t edges, uint8_t *video)
{
    zx81_run(&machine->board, edges, video);
}

size_t zx_machine_run_probed(zx_machine *machine, size_t edges, zx_probe probe, void *context)
{
    zx_sample sample = {0};
    size_t done = 0;

    for (bool go_on = true; go_on && done < edges; done++) {
        zx81_step(&machine->board, &sample);
        go_on = probe(context, &sample);
    }
    return done;
}

uint64_t zx_machine_edges(const zx_machine *machine)
{
    return machine->board.edge;
}

uint32_t zx_machine_edge_rate(const zx_machine *machine)
{
    return machine->edge_rate;
}

const char *zx_machine_name(const zx_machine *machine)
{
    (void)machine;
    return "zx81";
}

const zx_signal *zx_machine_signals(const zx_machine *machine, size_t *count)
{
    *count = zx81_signal_count + machine->labels.signal_count;
    return machine->signals;
}

const char *zx_machine_device_name(const zx_machine *machine, size_t index)
{
    return machine->labels.devices[index];
}

const zx_incident *zx_machine_incidents(const zx_machine *machine, size_t *count)
{
    *count = machine->board.incidents.count;
    return machine->board.incidents.items;
}

void zx_machine_set_keys(zx_machine *machine, uint64_t pressed)
{
    key_matrix_press(&machine->board.keyboard, pressed);
    machine->board.reset_pressed = pressed & ZX_KEY_RESET;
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
