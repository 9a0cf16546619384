/* The ZX81's schematic: every net's value in one half clock, and what the parts then latch.
 *
 * There is one circuit, compiled several ways. What a `circuit` leaves out is a constant, so the
 * compiler drops it, and the stock board pays nothing for mods, faults or plug-ins. */
#ifndef RTL_MODEL_ZX81_CIRCUIT_H
#define RTL_MODEL_ZX81_CIRCUIT_H

#include "rtl_model/boards/taps.h"
#include "rtl_model/boards/zx81.h"
#include "rtl_model/z80/z80_edge.h"

typedef struct circuit {
    const zx81 *board;
    zx81_grade grade;
    taps taps;
    const socket_part *ula_part; /* what is in the ULA's socket, or NULL for the model */
} circuit;

typedef struct nets {
    zx_bus cpu;
    memory_side_nets memory;
    ula_inputs ula_in;
    ula_outputs ula_out;
    bool pack_selected;
    uint8_t video; /* at the TV */
} nets;

#define IS_EXPANDED(wiring) ((wiring).grade >= GRADE_EXPANDED)
#define IS_REWIRED(wiring) ((wiring).grade == GRADE_REWIRED)
#define HAS_MOD(wiring, mod) (IS_REWIRED(wiring) && (wiring).board->mods.mod)
#define HAS_LOGIC(wiring, kind) (IS_REWIRED(wiring) && (wiring).board->logic == (kind))
#define IS_ZX80(wiring) (IS_REWIRED(wiring) && (wiring).board->logic >= LOGIC_ZX80)

/* M1NOT hides fetches with A14 low from the ULA, so that code can run at 8000. */
PER_EDGE bool ula_m1(circuit wiring, const zx_bus *cpu)
{
    return cpu->control.m1_n ||
           (IS_EXPANDED(wiring) && wiring.board->mods.m1not && !(cpu->address.a & A14));
}

/* A Lambda for 50 Hz has a ninth row, of one diode from A7. */
PER_EDGE uint8_t keyboard_columns(circuit wiring, unsigned address)
{
    const zx81 *board = wiring.board;
    const bool through_diode =
        HAS_LOGIC(wiring, LOGIC_LAMBDA) && !board->link_60_hz && !(address & A7);

    return tap_keyboard(wiring.taps,
                        board->base.keyboard.columns[address >> 8] & ~(unsigned)through_diode);
}

PER_EDGE void wire_ula_inputs(circuit wiring, const zx_bus *cpu, ula_inputs *in)
{
    const zx81 *board = wiring.board;

    in->a = tap(wiring.taps, NET_ROM_A, cpu->address.a & ULA_ADDRESS_MASK);
    in->a14 = cpu->address.a & A14;
    in->a15 = cpu->address.a & A15;
    in->m1_n = ula_m1(wiring, cpu);
    in->mreq_n = cpu->control.mreq_n;
    in->iorq_n = cpu->control.iorq_n;
    in->rd_n = cpu->control.rd_n;
    in->wr_n = cpu->control.wr_n;
    in->halt_n = cpu->control.halt_n;
    in->kbd = keyboard_columns(wiring, cpu->address.a);
    in->tape_in = tap(wiring.taps, NET_TAPE_IN, board->base.ear);
    in->ntsc_n = tap(wiring.taps, NET_NTSC, !board->link_60_hz);
}

PER_EDGE ula_outputs logic_answers(circuit wiring, ula *chip, const ula_inputs *in)
{
    const zx81 *board = wiring.board;

    if (HAS_LOGIC(wiring, LOGIC_LAMBDA)) {
        lambda_follow(chip, in);
        return lambda_drive(chip, board->lambda, board->font, in);
    }
    if (HAS_LOGIC(wiring, LOGIC_ZX80)) {
        zx80_follow(chip, in);
        return zx80_drive(chip, board->zx80, in);
    }
    ula_follow(chip, in);
    return ula_drive(chip, in);
}

/* TR1 stalls the CPU for the length of an NMI pulse, unless it is halted. Rigter's circuit lets it
 * do so only for a pulse that ends a HALT. */
PER_EDGE bool wait_transistor(circuit wiring, const zx_control_bus *bus)
{
    return bus->nmi_n || !bus->halt_n || HAS_MOD(wiring, no_wait_transistor) ||
           (HAS_MOD(wiring, waitmod) && !wiring.board->nmi_found_halt);
}

PER_EDGE void wire_cpu_inputs(circuit wiring, nets *net)
{
    zx_control_bus *control = &net->cpu.control;
    const bool is_pressed = HAS_MOD(wiring, reset_button) && wiring.board->base.reset_pressed;

    control->clk = tap(wiring.taps, NET_CLOCK, !net->ula_out.clk_n); /* through TR2 */
    control->nmi_n = tap(wiring.taps, NET_NMI, net->ula_out.nmi_n && !DEVICES(wiring.taps, nmi));
    control->wait_n =
        tap(wiring.taps, NET_WAIT, wait_transistor(wiring, control) && !DEVICES(wiring.taps, wait));
    control->int_n = net->cpu.address.a & A6;
    wire_requests(wiring.taps, is_pressed, control);
}

/* R18-R26 let the ULA put its own A8'-A0' on the ROM. The RAM is on the CPU's side of them. */
PER_EDGE void wire_address_resistors(circuit wiring, nets *net)
{
    if (!net->ula_out.a_floating) {
        if (wiring.ula_part)
            net->ula_out.a |= net->ula_in.a & undriven_address(wiring.ula_part);
        net->ula_out.a = tap(wiring.taps, OUTPUT_ULA_A, net->ula_out.a);
        net->ula_in.a = tap(wiring.taps, NET_ROM_A, net->ula_out.a);
    }
    net->memory.rom_address =
        (uint16_t)((net->cpu.address.a % USUAL_ROM_BYTES & ~ULA_ADDRESS_MASK) | net->ula_in.a);
}

/* Full decoding leaves no mirror but the one that the display needs: fetches from C000. */
PER_EDGE bool is_decoded_away(circuit wiring, const zx_bus *cpu, unsigned home)
{
    const unsigned address = cpu->address.a;
    const bool is_display_fetch = !cpu->control.m1_n && address & A14;

    return HAS_MOD(wiring, full_decoding) &&
           home != (is_display_fetch ? address & ~(unsigned)A15 : address);
}

/* R28 and R2 let an add-on override the ULA's selects. A ZX80's connector has no /ROMCS. */
PER_EDGE void wire_select_resistors(circuit wiring, nets *net)
{
    const zx81 *board = wiring.board;
    const zx_bus *cpu = &net->cpu;
    const bool has_low_ram = IS_EXPANDED(wiring) && low_ram_is_selected(&board->low_ram, cpu);

    net->pack_selected = IS_EXPANDED(wiring) && ram_pack_is_selected(&board->pack, cpu) &&
                         !DEVICES(wiring.taps, withholds_mreq) &&
                         !is_decoded_away(wiring, cpu, ram_pack_home(&board->pack, cpu));
    const bool holds_romcs = (net->pack_selected && !(cpu->address.a & A14)) ||
                             (has_low_ram && board->low_ram.has_romcs_wire) ||
                             is_decoded_away(wiring, cpu, cpu->address.a & board->rom_mask) ||
                             (DEVICES(wiring.taps, disables_rom) && !IS_ZX80(wiring));
    const bool holds_ramcs =
        (IS_EXPANDED(wiring) && board->pack.banks) ||
        is_decoded_away(wiring, cpu, A14 | (cpu->address.a & board->ram.address_mask));

    net->ula_out.romcs_n = tap(wiring.taps, NET_ULA_ROMCS, net->ula_out.romcs_n);
    net->ula_out.ramcs_n = tap(wiring.taps, NET_ULA_RAMCS, net->ula_out.ramcs_n);
    net->memory.romcs_n = tap(wiring.taps, NET_ROMCS, net->ula_out.romcs_n || holds_romcs);
    net->memory.ramcs_n =
        tap(wiring.taps, NET_RAMCS,
            net->ula_out.ramcs_n || holds_ramcs || DEVICES(wiring.taps, disables_ram));
}

/* The lowest address of the cell that one of these parts is showing. */
PER_EDGE uint16_t home_in(const zx81 *board, unsigned parts, const nets *net)
{
    const unsigned address = net->cpu.address.a;

    if (parts & ZX_DRIVER_LOW_RAM)
        return (uint16_t)(A13 |
                          low_ram_address(&board->low_ram, &net->cpu, net->memory.rom_address));
    if (parts & ZX_DRIVER_PACK)
        return (uint16_t)ram_pack_home(&board->pack, &net->cpu);
    if (parts & ZX_DRIVER_RAM)
        return (uint16_t)(A14 | (address & board->ram.address_mask));
    return (uint16_t)(parts == ZX_DRIVER_ROM ? address & board->rom_mask : address);
}

PER_EDGE void memories_drive(circuit wiring, nets *net)
{
    const zx81 *board = wiring.board;
    const zx_bus *cpu = &net->cpu;
    memory_side_nets *memory = &net->memory;
    zx_data_bus rom = {0xFF, 0};
    zx_data_bus ram = {0xFF, 0};

    /* A TK85 has more than 8K. */
    mask_rom_drive(&board->rom, memory->romcs_n,
                   IS_EXPANDED(wiring)
                       ? (memory->rom_address | (cpu->address.a & A13)) & board->rom_mask
                       : memory->rom_address,
                   &rom);
    static_ram_drive(&board->ram, memory->ramcs_n, cpu->control.wr_n, cpu->address.a, &ram);
    if (IS_EXPANDED(wiring)) {
        ram_pack_drive(&board->pack, net->pack_selected, cpu, &ram);
        low_ram_drive(&board->low_ram, cpu, memory->rom_address, &ram);
    }
    if (HAS_FAULTS(wiring.taps))
        apply_dead_cells(&board->base.faults, home_in(board, ram.drivers, net), &ram);

    memory->data = (zx_data_bus){0xFF, 0};
    join_output(wiring.taps, OUTPUT_ROM_D, rom, &memory->data);
    join_output(wiring.taps, OUTPUT_RAM_D, ram, &memory->data);
    join_devices(wiring.taps, &memory->data);
}

/* The same from the table. */
PER_EDGE void routed_memory_drives(const zx81 *board, nets *net)
{
    const zx_bus *cpu = &net->cpu;
    const route_cycle cycle = !cpu->control.rfsh_n ? ROUTE_REFRESH
                              : cpu->control.m1_n  ? ROUTE_READ
                                                   : ROUTE_FETCH;
    const memory_route *route = &board->routes.of[cycle][cpu->address.a / ROUTE_BLOCK_BYTES];
    const unsigned lines = (cpu->address.a & route->cpu_lines) |
                           (net->memory.rom_address & route->rom_lines) |
                           (low_ram_has_upper_set(&board->low_ram, cpu) ? route->chr128_line : 0U);

    net->memory.data =
        (zx_data_bus){((const uint8_t *)board)[route->first_cell + lines], route->drivers};
}

/* R7-R14 let the ULA show the CPU a NOP while the memory still drives a character code. */
PER_EDGE void wire_data_bus(circuit wiring, nets *net)
{
    if (wiring.grade == GRADE_EXPANDED && !net->cpu.control.mreq_n && !net->cpu.data.drivers)
        routed_memory_drives(wiring.board, net);
    else
        memories_drive(wiring, net);
    if (wiring.ula_part)
        net->ula_out.d |= net->memory.data.d & undriven_data(wiring.ula_part);
    if (IS_ZX80(wiring) && !net->ula_in.m1_n)
        net->ula_out.d_floating = !zx80_forces_nop(&net->ula_in, net->memory.data.d);
    if (!net->ula_out.d_floating)
        join_output(wiring.taps, OUTPUT_ULA_D, (zx_data_bus){net->ula_out.d, ZX_DRIVER_ULA},
                    &net->cpu.data);
    wire_data_resistors(wiring.taps, &net->cpu.data, &net->memory.data);
    net->ula_in.d = IS_ZX80(wiring) ? net->memory.data.d : net->cpu.data.d;
}

PER_EDGE void wire_video(circuit wiring, const ula *chip, nets *net)
{
    uint8_t *pin = &net->ula_out.video;

    if (HAS_MOD(wiring, back_porch))
        *pin = ula_2c210e_video(chip, *pin);
    *pin = tap_video(wiring.taps, *pin);
    net->video = HAS_MOD(wiring, inverse_video) ? inverted_video(*pin) : *pin;
}

/* Every net, from the CPU's outputs in `net->cpu`. Only the ULA's transparent latches move. */
PER_EDGE void settle(circuit wiring, ula *chip, nets *net)
{
    wire_cpu_outputs(wiring.taps, DEVICES(wiring.taps, interrupt) ? A6 : 0, &net->cpu);
    wire_ula_inputs(wiring, &net->cpu, &net->ula_in);
    net->ula_out = logic_answers(wiring, chip, &net->ula_in);
    if (wiring.ula_part)
        ula_part_drive(wiring.ula_part, &net->ula_out);
    wire_cpu_inputs(wiring, net);
    wire_address_resistors(wiring, net);
    wire_select_resistors(wiring, net);
    wire_data_bus(wiring, net);
    wire_video(wiring, chip, net);
}

PER_EDGE void memories_store(zx81 *board, zx81_grade grade, const nets *net)
{
    const memory_side_nets *memory = &net->memory;
    const zx_bus *cpu = &net->cpu;

    static_ram_store(&board->ram, memory->ramcs_n, cpu->control.wr_n, cpu->address.a,
                     memory->data.d);
    if (grade >= GRADE_EXPANDED) {
        ram_pack_store(&board->pack, net->pack_selected, cpu, memory->data.d);
        low_ram_store(&board->low_ram, cpu, memory->rom_address, memory->data.d);
    }
}

PER_EDGE void clock_lambda(zx81 *board, ula *chip, const ula_inputs *in, uint64_t edge)
{
    const bool was_high = board->lambda.speaker;

    lambda_tick(chip, &board->lambda, board->font, in);
    if (board->lambda.speaker != was_high)
        zx_outlet_send(&board->base.outlet, (zx_output){edge, ZX_OUTPUT_SOUND,
                                                        was_high ? -ZX_FULL_SOUND : ZX_FULL_SOUND});
}

/* The next edge, for all but the CPU. Each part samples the nets as they stand before any moves. */
PER_EDGE void clock_board(zx81 *board, zx81_grade grade, ula *chip, const nets *net, uint64_t edge)
{
    const zx_control_bus *control = &net->cpu.control;

    memories_store(board, grade, net);
    if (grade == GRADE_REWIRED && board->mods.waitmod)
        board->nmi_found_halt = !control->nmi_n && (board->nmi_found_halt || !control->halt_n);
    if (grade == GRADE_REWIRED && board->logic == LOGIC_LAMBDA)
        clock_lambda(board, chip, &net->ula_in, edge);
    else if (grade == GRADE_REWIRED && board->logic == LOGIC_ZX80)
        zx80_tick(chip, &board->zx80, &net->ula_in);
    else
        ula_tick(chip, &net->ula_in);
}

PER_EDGE void record(const zx81 *board, zx81_grade grade, z80_phase phase, const nets *net,
                     zx_sample *sample)
{
    zx81_sample *own = (zx81_sample *)sample->board;

    record_cpu(&board->base, phase, &net->cpu, sample);
    sample->video = net->video;
    own->memory = net->memory;
    own->ula_in = net->ula_in;
    own->ula_out = net->ula_out;
    own->ula = board->ula;
    own->hsync = ula_hsync(&board->ula);
    if (grade == GRADE_REWIRED && board->logic == LOGIC_ZX80) {
        own->zx80 = zx80_sync_now(board->zx80, &board->ula, &net->ula_in);
        own->hsync = own->zx80.on && !board->ula.vsync;
    } else if (grade == GRADE_REWIRED && board->logic == LOGIC_LAMBDA) {
        own->lambda = board->lambda;
        own->font_pattern = lambda_pattern(board->font, board->ula.code, board->ula.row);
    }
}

#endif
