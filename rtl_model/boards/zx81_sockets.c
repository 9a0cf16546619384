/* The ZX81 with parts from outside in its sockets. Whichever ULA is fitted owns the CPU's clock. */
#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"
#include "rtl_model/sockets/cpu_socket.h"

#define CLOCK SOCKET_BIT(SOCKET_CLK)

void zx81_start_ula_part(zx81 *board)
{
    socket_part *part = &board->base.sockets.parts[ULA_SOCKET];

    ula_part_power_on(part, board->ula.hcount);
    board->base.sockets.ula_clock = part_is_high(part, SOCKET_CLK);
}

/* `net` is as it stood before the ULA moved. */
PER_EDGE void follow_clock(zx81 *board, bool level, const nets *net)
{
    board_sockets *sockets = &board->base.sockets;
    const bool moves = level != sockets->ula_clock && level != sockets->cpu_clock;

    sockets->ula_clock = level;
    if (!moves || clock_is_stuck(&board->base.faults))
        return;
    sockets->cpu_clock = level;
    if (sockets->parts[CPU_SOCKET].self)
        part_take_edge(&sockets->parts[CPU_SOCKET], level);
    else
        board->base.cpu.phase = z80_edge(&board->base.cpu, board->base.cpu.phase, &net->cpu);
}

static socket_part *part_in(zx81 *board, socket_kind socket)
{
    return board->base.sockets.parts[socket].self ? &board->base.sockets.parts[socket] : NULL;
}

/* True if anything answers with a change. */
static bool pass_through_circuit(zx81 *board, outside *open, nets *net)
{
    socket_part *ula_part = part_in(board, ULA_SOCKET);
    socket_part *cpu_part = part_in(board, CPU_SOCKET);
    bool moved = false;

    chassis_drive_cpu(&board->base, &net->cpu);
    settle((circuit){board, GRADE_REWIRED, {open, true}, ula_part}, &board->ula, net);
    if (ula_part)
        moved = part_hear(ula_part, 0, ula_input_word(&net->ula_in, net->cpu.control.reset_n));
    if (cpu_part)
        moved |= part_hear(cpu_part, CLOCK, cpu_input_word(&net->cpu));
    return (open && outside_answers(board, net, open)) || moved;
}

static void settle_sockets(zx81 *board, outside *open, nets *net)
{
    const ula before = board->ula;

    for (int pass = 1; pass_through_circuit(board, open, net); pass++) {
        board->base.sockets.oscillates |= pass == MAX_SOCKET_PASSES;
        if (board->base.sockets.oscillates)
            return;
        board->ula = before;
    }
}

/* The commonest board, in the one order that it needs: strobes to the ULA, its selects to the
 * memories, and their data back as the oscillator falls. */
PER_EDGE void settle_around_ula(zx81 *board, nets *net)
{
    socket_part *part = &board->base.sockets.parts[ULA_SOCKET];
    const circuit wiring = {board, GRADE_REWIRED, {NULL, false}, part};

    z80_drive(&board->base.cpu, board->base.cpu.phase, &net->cpu);
    wire_ula_inputs(wiring, &net->cpu, &net->ula_in);
    net->ula_in.a =
        (net->ula_in.a & undriven_address(part)) | (part->out.levels & ULA_ADDRESS_MASK);
    net->ula_in.d = (uint8_t)(part->inputs >> SOCKET_D);
    part_hear(part, 0, ula_input_word(&net->ula_in, part->inputs & SOCKET_BIT(SOCKET_RESET)));

    settle(wiring, &board->ula, net);
    if (ula_part_end_pixel(part, ula_input_word(&net->ula_in, net->cpu.control.reset_n))) {
        follow_clock(board, part_is_high(part, SOCKET_CLK), net);
        settle_sockets(board, NULL, net);
    }
}

/* What is left of the half clock for a part that has clocks of its own. */
static void run_parts_on(zx81 *board, outside *open, nets *net)
{
    socket_part *ula_part = &board->base.sockets.parts[ULA_SOCKET];
    socket_part *cpu_part = &board->base.sockets.parts[CPU_SOCKET];

    while (ula_part->cycles_left) {
        if (ula_part_continue_pixel(ula_part)) {
            follow_clock(board, part_is_high(ula_part, SOCKET_CLK), net);
            settle_sockets(board, open, net);
        }
    }
    while (cpu_part->cycles_left) {
        if (part_run_master_idly(cpu_part))
            settle_sockets(board, open, net);
    }
}

static void watch_cpu_part(zx81 *board, const nets *net, uint8_t devices, zx_sample *sample)
{
    const z80_observer *seen = &board->base.sockets.observer;
    const zx_control_bus *control = &net->cpu.control;

    chassis_observe_cpu(&board->base, sample);
    const bool is_opcode = seen->cycle <= ZX_CYCLE_FETCH_SECOND && !control->m1_n;
    const bool is_latched = !control->rd_n && seen->t_state == (is_opcode ? 2 : 3) &&
                            control->clk != is_opcode && (is_opcode || control->m1_n);
    watch_data_bus(
        board, net, board->base.edge,
        (zx_incident){.cycle = seen->cycle <= ZX_CYCLE_NMI ? ZX_CYCLE_FETCH : seen->cycle,
                      .in_refresh = !control->rfsh_n,
                      .devices = devices},
        is_latched);
    watch_dram(board, net, board->base.edge);
}

void zx81_step_socketed(zx81 *restrict board, zx_sample *restrict sample)
{
    board_sockets *sockets = &board->base.sockets;
    socket_part *ula_part = &sockets->parts[ULA_SOCKET];
    outside faults_and_devices;
    outside *open =
        board->base.faults.any || board->base.connector.count ? &faults_and_devices : NULL;
    nets net;

    if (open)
        start_outside(open, &board->base.faults.stuck);
    sockets->is_stepping = true;
    if (!open && ula_part->self && !ula_part->master_cycles && !sockets->parts[CPU_SOCKET].self)
        settle_around_ula(board, &net);
    else
        settle_sockets(board, open, &net);
    run_parts_on(board, open, &net);

    const uint8_t devices = open ? open->devices.driving : 0;
    record(board, GRADE_REWIRED, board->base.cpu.phase, &net, sample);
    if (sockets->watcher)
        sockets->watcher(sockets->watcher_context);
    if (sockets->parts[CPU_SOCKET].self)
        watch_cpu_part(board, &net, devices, sample);
    else
        watch_board(board, GRADE_REWIRED, &board->ula, board->base.cpu.phase, &net,
                    board->base.edge, devices);
    if (open) {
        zx_bus cpu;
        chassis_drive_cpu(&board->base, &cpu);
        finish_outside(board, open, cpu.address, &net, sample);
    }
    sockets->is_stepping = false;

    /* The model's ULA keeps running beside a part, to tell when a pattern is due. */
    clock_board(board, GRADE_REWIRED, &board->ula, &net, board->base.edge);
    if (ula_part->self)
        ula_part_start_pixel(ula_part);
    follow_clock(board, ula_part->self ? part_is_high(ula_part, SOCKET_CLK) : board->ula.clk, &net);
    board->base.edge++;
}
