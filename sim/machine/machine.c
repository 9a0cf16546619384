/* The public machine API, over the ZX81 board. */
#include "zx81sim/machine.h"

#include "rtl_model/sockets/edge_socket.h"
#include "sim/machine/add_ons.h"
#include "sim/machine/build_plan.h"
#include "sim/machine/devices.h"
#include "sim/machine/models.h"
#include "sim/machine/sockets.h"
#include "sim/machine/state.h"
#include "sim/machine/traits.h"
#include "sim/util/error.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    /* The first character's pixels come so long after HSYNC starts. A ZX80's starts 3 T sooner. */
    ZX81_PICTURE_LEFT = 109,
    ZX80_PICTURE_LEFT = 115,
    LAMBDA_PICTURE_LEFT = 111,
    MAX_ARGUMENT_BYTES = 64,
};

struct zx_machine {
    zx81 board;
    const machine_model *model;
    machine_traits traits;
    uint32_t edge_rate;
    uint64_t keys;
    device_labels labels;
    size_t board_signals;
    zx_signal
        signals[ZX81_MAX_SIGNALS + ZX_MAX_DEVICE_SIGNALS]; /* the board's, then the devices' */
};

static bool plug_in(zx_machine *machine, const zx_device *device, zx_device_setup setup,
                    zx_error *error)
{
    setup.argument = setup.argument ? setup.argument : "";
    setup.edge_rate = machine->edge_rate;
    setup.outlet = &machine->board.outlet;
    if (!fit_device(device, &setup, &machine->board.connector, &machine->labels,
                    machine->signals + machine->board_signals, error))
        return false;
    zx81_notice_devices(&machine->board);
    return true;
}

bool machine_plug_in(zx_machine *machine, const zx_device *device, zx_error *error)
{
    return plug_in(machine, device, (zx_device_setup){0}, error);
}

/* One that is named again is fitted once. */
static bool fit_add_on(zx_machine *machine, const zx_config *config, size_t index, zx_error *error)
{
    const char *value = NULL;
    const add_on *board = find_add_on(config->mods[index], &value);
    char argument[MAX_ARGUMENT_BYTES] = "";

    for (size_t i = 0; board && i < index; i++) {
        if (find_add_on(config->mods[i], &(const char *){NULL}) == board)
            return strcasecmp(config->mods[i], config->mods[index]) == 0 ||
                   set_error(error, "the mods %s and %s contradict each other", config->mods[i],
                             config->mods[index]);
    }
    if (!board || !board->device)
        return true;
    for (size_t i = 0; value[i] && i + 1 < sizeof argument; i++)
        argument[i] = (char)tolower((unsigned char)value[i]);
    const zx_image *rom = find_image(config, board->choice.name);
    return plug_in(
        machine, board->device,
        (zx_device_setup){argument, rom ? rom->bytes : NULL, .rom_bytes = rom ? rom->size : 0},
        error);
}

static bool fit_devices(zx_machine *machine, const zx_config *config, zx_error *error)
{
    for (size_t i = 0; i < config->device_count; i++) {
        if (!plug_in(machine, config->devices[i].device,
                     (zx_device_setup){.argument = config->devices[i].argument}, error))
            return false;
    }
    for (size_t i = 0; i < config->mod_count; i++) {
        if (!fit_add_on(machine, config, i, error))
            return false;
    }
    zx81_find_overlaps(&machine->board);
    return true;
}

static machine_traits traits_of_build(const machine_model *model, const zx81_build *build)
{
    const bool is_lambda = build->logic == LOGIC_LAMBDA;

    return (machine_traits){
        .title = model->title,
        .hz = build->link_60_hz ? 60 : 50,
        .line_clocks = is_lambda ? LAMBDA_LINE_CLOCKS : ULA_LINE_CLOCKS,
        .picture_left = is_lambda                    ? LAMBDA_PICTURE_LEFT
                        : build->logic == LOGIC_ZX80 ? ZX80_PICTURE_LEFT
                                                     : ZX81_PICTURE_LEFT,
        .acknowledge_to_hsync = build->logic == LOGIC_ZX80 ? 17 : 20,
        .has_line_timer = build->logic != LOGIC_ZX80,
        .has_own_font = is_lambda,
        .has_reset_button = build->mods.reset_button,
    };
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
    zx81_power_on(&machine->board, &build);
    machine->model = find_model(config->machine, error);
    machine->traits = traits_of_build(machine->model, &build);
    machine->edge_rate = build.edge_rate;
    machine->board_signals = zx81_list_signals(build.logic, machine->signals);
    if (fit_devices(machine, config, error))
        return machine;
    zx_machine_destroy(machine);
    return NULL;
}

const machine_traits *traits_of(const zx_machine *machine)
{
    return &machine->traits;
}

static void drop_ula_registers(zx_machine *machine)
{
    size_t kept = 0;

    for (size_t i = 0; i < machine->board_signals + machine->labels.signal_count; i++) {
        if (!zx81_is_ula_register(&machine->signals[i]))
            machine->signals[kept++] = machine->signals[i];
    }
    machine->board_signals = kept - machine->labels.signal_count;
}

bool machine_fit_parts(zx_machine *machine, const socket_part parts[SOCKET_COUNT], zx_error *error)
{
    zx81 *board = &machine->board;

    if (parts[ULA_SOCKET].self && board->logic != LOGIC_ULA)
        return set_error(error, "the ula socket is for a ZX81's ULA, which a %s does not have",
                         machine->traits.title);
    if (parts[ULA_SOCKET].self && board->mods.back_porch)
        return set_error(error,
                         "the mod ula=2c210e and a part in the ula socket contradict each other");
    memcpy(board->sockets.parts, parts, sizeof board->sockets.parts);
    if (parts[EDGE_SOCKET].self) {
        if (!machine_plug_in(machine, &edge_socket_device, error))
            return false;
        edge_socket *socket = board->connector.devices[board->connector.count - 1].state;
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
        remove_devices(&machine->board.connector);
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
    return machine->model->choice.name;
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

unsigned zx_machine_outputs(const zx_machine *machine)
{
    const connector *edge = &machine->board.connector;
    unsigned outputs = machine->board.logic == LOGIC_LAMBDA ? 1U << ZX_OUTPUT_SOUND : 0;

    for (size_t i = 0; i < edge->count; i++)
        outputs |= edge->devices[i].device->outputs;
    return outputs;
}

void zx_machine_connect(zx_machine *machine, zx_outlet outlet)
{
    machine->board.outlet = outlet;
}

void zx_machine_set_keys(zx_machine *machine, uint64_t pressed)
{
    machine->keys = pressed;
    zx81_set_controls(&machine->board, pressed);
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
