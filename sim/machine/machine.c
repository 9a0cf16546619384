/* The public machine API, over the ZX81 board. */
#include "zx81sim/machine.h"

#include "rtl_model/sockets/edge_socket.h"
#include "sim/machine/build_plan.h"
#include "sim/machine/devices.h"
#include "sim/machine/sockets.h"
#include "sim/machine/state.h"
#include "sim/util/error.h"

#include <stdlib.h>
#include <string.h>

struct zx_machine {
    zx81 board;
    uint32_t edge_rate;
    uint64_t keys;
    device_labels labels;
    size_t board_signals;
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
    machine->board_signals = zx81_signal_count;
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

static void drop_ula_registers(zx_machine *machine)
{
    size_t kept = 0;

    for (size_t i = 0; i < zx81_signal_count + machine->labels.signal_count; i++) {
        if (!zx81_is_ula_register(&machine->signals[i]))
            machine->signals[kept++] = machine->signals[i];
    }
    machine->board_signals = kept - machine->labels.signal_count;
}

bool machine_fit_parts(zx_machine *machine, const socket_part parts[SOCKET_COUNT], zx_error *error)
{
    zx81 *board = &machine->board;

    if (parts[ULA_SOCKET].self && board->mods.back_porch)
        return set_error(error,
                         "the mod ula=2c210e and a part in the ula socket contradict each other");
    memcpy(board->sockets.parts, parts, sizeof board->sockets.parts);
    if (parts[EDGE_SOCKET].self) {
        if (!fit_device(&(zx_plug){&edge_socket_device, NULL}, board, &machine->labels, NULL,
                        error))
            return false;
        edge_socket *socket = board->devices[board->device_count - 1].state;
        socket->part = &board->sockets.parts[EDGE_SOCKET];
        socket->is_live = &board->sockets.is_stepping;
    }
    if (parts[ULA_SOCKET].self)
        drop_ula_registers(machine);
    zx81_start_sockets(board);
    return true;
}

void machine_watch_parts(zx_machine *machine, void (*watcher)(void *context), void *context)
{
    machine->board.sockets.watcher = watcher;
    machine->board.sockets.watcher_context = context;
}

bool machine_oscillates(const zx_machine *machine)
{
    return machine->board.sockets.oscillates;
}

void machine_copy_inputs(zx_machine *machine, const zx_machine *leader)
{
    if (machine->keys != leader->keys)
        zx_machine_set_keys(machine, leader->keys);
    machine->board.ear = leader->board.ear;
}

bool machine_set_state(zx_machine *machine, const machine_state *state)
{
    zx81 *board = &machine->board;

    if (board->sockets.parts[CPU_SOCKET].self || board->sockets.parts[ULA_SOCKET].self)
        return false;
    z80_power_on(&board->cpu);
    memcpy(board->cpu.pair, state->pairs, Z80_LATCHES * sizeof *state->pairs);
    board->cpu.iff1 = state->iff1;
    board->cpu.iff2 = state->iff2;
    board->cpu.interrupt_mode = state->interrupt_mode;
    zx81_wake_cpu(board);
    board->ula.nmi_on = state->nmi_on;
    board->ula.vsync = state->vsync;
    board->ula.row = state->row;
    return true;
}

const uint16_t *machine_registers(const zx_machine *machine)
{
    return machine->board.sockets.parts[CPU_SOCKET].self ? NULL : machine->board.cpu.pair;
}

uint64_t machine_keys(const zx_machine *machine)
{
    return machine->keys;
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
    *count = machine->board_signals + machine->labels.signal_count;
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
    machine->keys = pressed;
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
