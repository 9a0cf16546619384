/* Clocks a board that makes its picture without the CPU, and that may hold the CPU's clock. The
 * board's circuit comes first, and gives:
 *
 *     board_kind       its struct, with `base`, `is_held` and `has_reset_button`
 *     nets             with `cpu`, `memory` and `video`
 *     settle           every net but the CPU's outputs, /NMI, /BUSRQ and /RESET
 *     clock_board      the next edge for all but the CPU; true if the CPU's clock moves
 *     record_board     its part of a sample
 *     cell_at          the byte at an address, or NULL, and whose it is
 *
 * This gives the functions of its board_type. */
#include "rtl_model/sockets/cpu_socket.h"
#include "rtl_model/z80/z80_edge.h"

PER_EDGE void settle_board(const board_kind *board, taps wiring, bool clk, nets *net)
{
    zx_control_bus *control = &net->cpu.control;

    wire_cpu_outputs(wiring, 0, &net->cpu);
    control->clk = tap(wiring, NET_CLOCK, clk);
    control->nmi_n = tap(wiring, NET_NMI, !DEVICES(wiring, nmi));
    wire_requests(wiring, board->base.reset_pressed && board->has_reset_button, control);
    settle(board, wiring, net);
}

static void wire_connector(const chassis *base, const nets *net, zx_edge_pins *pins)
{
    connector_wire(&base->connector, &net->cpu, base->edge, pins);
    pins->romcs_n = net->memory.romcs_n;
    pins->ramcs_n = true;
    pins->rom_a = net->cpu.address.a % RAM_BANK_BYTES;
    pins->video = net->video;
}

static void settle_open(board_kind *board, outside *open, bool clk, nets *net)
{
    chassis *base = &board->base;
    socket_part *cpu_part = &base->sockets.parts[CPU_SOCKET];
    bool moved = true;

    for (int pass = 0; moved && pass < (base->sockets.any ? MAX_SOCKET_PASSES : MAX_PASSES);
         pass++) {
        zx_edge_pins pins;

        chassis_drive_cpu(base, &net->cpu);
        settle_board(board, (taps){open, true}, clk, net);
        wire_connector(base, net, &pins);
        moved = connector_answer(&base->connector, &pins, &open->devices);
        moved |= shorts_pull(&base->faults, open);
        if (cpu_part->self)
            moved |= part_hear(cpu_part, SOCKET_BIT(SOCKET_CLK), cpu_input_word(&net->cpu));
    }
    base->sockets.oscillates |= moved && base->sockets.any;
}

/* A bus that floats is no incident here: programs read it on purpose. */
static void finish_open(chassis *base, const outside *open, const nets *net, zx_sample *sample)
{
    const uint8_t drivers =
        is_clash(net->cpu.data.drivers) ? net->cpu.data.drivers : net->memory.data.drivers;
    zx_edge_pins pins;

    if (base->sockets.watcher)
        base->sockets.watcher(base->sockets.watcher_context);
    if (base->sockets.parts[CPU_SOCKET].self)
        chassis_observe_cpu(base, sample);
    if (is_clash(drivers))
        note_incident(base,
                      (zx_incident){ZX_INCIDENT_CLASH,
                                    sample->cycle <= ZX_CYCLE_NMI ? ZX_CYCLE_FETCH : sample->cycle,
                                    !net->cpu.control.rfsh_n, drivers,
                                    .devices = open->devices.driving},
                      base->edge, net->cpu.address.a);
    watch_shorts(base, open, drivers ? 0 : NET_BIT(NET_CPU_D) | NET_BIT(NET_MEMORY_D),
                 net->cpu.address.a);
    wire_connector(base, net, &pins);
    connector_finish(&base->connector, &pins, &open->devices, sample);
}

static void record(board_kind *board, const nets *net, zx_sample *sample)
{
    note_instruction(&board->base, board->base.cpu.phase);
    record_cpu(&board->base, board->base.cpu.phase, &net->cpu, sample);
    sample->is_held = board->is_held;
    sample->video = net->video;
    record_board(board, net, sample);
}

static void step_open(board_kind *board, zx_sample *sample)
{
    chassis *base = &board->base;
    socket_part *cpu_part = &base->sockets.parts[CPU_SOCKET];
    const bool clk =
        cpu_part->self ? base->sockets.cpu_clock : z80_phase_table[base->cpu.phase].clk;
    outside open;
    nets net;

    start_outside(&open, &base->faults.stuck);
    base->sockets.is_stepping = true;
    settle_open(board, &open, clk, &net);
    while (cpu_part->cycles_left) {
        if (part_run_master_idly(cpu_part))
            settle_open(board, &open, clk, &net);
    }
    record(board, &net, sample);
    finish_open(base, &open, &net, sample);
    base->sockets.is_stepping = false;

    board->is_held = !clock_board(board, &net, clk, base->edge++) || clock_is_stuck(&base->faults);
    if (board->is_held)
        return;
    base->sockets.cpu_clock = !clk;
    if (cpu_part->self)
        part_take_edge(cpu_part, !clk);
    else
        base->cpu.phase = z80_edge(&base->cpu, base->cpu.phase, &net.cpu);
}

static void step(void *self, zx_sample *sample)
{
    board_kind *board = self;
    chassis *base = &board->base;
    const z80_phase phase = base->cpu.phase;
    nets net;

    if (base->is_open || base->connector.count) {
        step_open(board, sample);
        return;
    }
    z80_drive(&base->cpu, phase, &net.cpu);
    settle_board(board, (taps){0}, z80_phase_table[phase].clk, &net);
    record(board, &net, sample);
    board->is_held = !clock_board(board, &net, z80_phase_table[phase].clk, base->edge++);
    if (!board->is_held)
        base->cpu.phase = z80_edge(&base->cpu, phase, &net.cpu);
}

/* Gives the next phase, which is the same if the clock is held. */
PER_EDGE z80_phase run_phase(board_kind *restrict board, z80_phase phase, uint64_t edge,
                             uint8_t *restrict video)
{
    const bool clk = z80_phase_table[phase].clk;
    nets net;

    note_instruction(&board->base, phase);
    z80_drive(&board->base.cpu, phase, &net.cpu);
    settle_board(board, (taps){0}, clk, &net);
    *video = net.video;
    board->is_held = !clock_board(board, &net, clk, edge);
    return board->is_held ? phase : z80_edge(&board->base.cpu, phase, &net.cpu);
}

/* As in zx81_loop.h, each phase is compiled by itself and falls into the next. */
/* NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size) */
__attribute__((no_sanitize("address", "undefined"))) static size_t
run_closed(board_kind *restrict board, size_t edges, uint8_t *restrict video)
{
    z80_phase phase = board->base.cpu.phase;
    size_t done = 0;

    if (selects_device(&board->base, phase))
        return 0;
    while (edges - done >= Z80_PHASE_COUNT) {
        switch (phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        if (puts_out_address(Z80_##name) && selects_device(&board->base, Z80_##name))              \
            goto stop;                                                                             \
        phase = run_phase(board, Z80_##name, board->base.edge + done, &video[done]);               \
        done++;                                                                                    \
        if (phase != Z80_##name + 1)                                                               \
            break;                                                                                 \
        __attribute__((fallthrough));
            Z80_PHASES(X)
#undef X
        default:
            __builtin_unreachable();
        }
    }
stop:
    board->base.cpu.phase = phase;
    board->base.edge += done;
    return done;
}

static void run(void *self, size_t edges, uint8_t *video)
{
    board_kind *board = self;
    const bool can_run = chassis_is_closed(&board->base);
    zx_sample sample = {0};

    for (size_t done = 0; done < edges; done++) {
        if (can_run && edges - done >= Z80_PHASE_COUNT)
            done += run_closed(board, edges - done, video + done);
        step(board, &sample);
        video[done] = sample.video;
    }
}

static connector_drive ask_devices(const chassis *base, zx_cycle cycle, uint16_t address,
                                   uint8_t value, zx_edge_pins *pins)
{
    const nets net = {.cpu = bus_during(cycle, address, value)};
    connector_drive drive = {0};

    wire_connector(base, &net, pins);
    connector_answer(&base->connector, pins, &drive);
    return drive;
}

static board_answer look(const void *self, zx_cycle cycle, uint16_t address)
{
    const board_kind *board = self;
    zx_edge_pins pins;
    const connector_drive devices = ask_devices(&board->base, cycle, address, 0, &pins);
    board_answer found = {.devices = devices.driving};
    const uint8_t *cell = cell_at(board, address, &found.place);

    if (cycle != ZX_CYCLE_READ || (found.place.parts == ZX_DRIVER_ROM && devices.all.disables_rom))
        found.place.parts = 0;
    found.value = (uint8_t)((found.place.parts ? *cell : 0xFF) &
                            (devices.all.drives_d ? devices.all.d : 0xFF));
    found.place.parts |= devices.drivers;
    return found;
}

static void poke(void *self, uint16_t address, uint8_t value)
{
    board_kind *board = self;
    zx_edge_pins pins;
    memory_place place = {0};
    const uint8_t *cell = cell_at(board, address, &place);

    if (cell && place.parts != ZX_DRIVER_ROM)
        *(uint8_t *)cell = value;
    if (ask_devices(&board->base, ZX_CYCLE_WRITE, address, value, &pins).all.disables_rom)
        connector_clock(&board->base.connector, &pins);
}
