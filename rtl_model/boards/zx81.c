#include "rtl_model/boards/zx81.h"

#include "rtl_model/z80/z80_edge.h"

#include <string.h>

_Static_assert(sizeof(zx81_sample) <= sizeof((zx_sample){0}.board), "zx_sample.board is too small");

typedef struct nets {
    zx_bus cpu;
    zx81_memory_side memory;
    ula_inputs ula_in;
    ula_outputs ula_out;
} nets;

/* TR1 stalls the CPU for the length of an NMI pulse, unless it is halted. */
PER_EDGE bool wait_transistor(const zx_control_bus *bus)
{
    return bus->nmi_n || !bus->halt_n;
}

PER_EDGE ula_inputs wire_ula_inputs(const zx81 *board, const zx_bus *cpu)
{
    return (ula_inputs){
        .a = cpu->address.a & ULA_ADDRESS_MASK,
        .a14 = cpu->address.a & A14,
        .a15 = cpu->address.a & A15,
        .m1_n = cpu->control.m1_n,
        .mreq_n = cpu->control.mreq_n,
        .iorq_n = cpu->control.iorq_n,
        .rd_n = cpu->control.rd_n,
        .wr_n = cpu->control.wr_n,
        .halt_n = cpu->control.halt_n,
        .kbd = board->keyboard.columns[cpu->address.a >> 8],
        .tape_in = board->ear,
        .ntsc_n = !board->link_60_hz,
    };
}

PER_EDGE void wire_cpu_inputs(const zx81 *board, nets *net)
{
    zx_control_bus *control = &net->cpu.control;

    control->clk = !net->ula_out.clk_n; /* through TR2 */
    control->nmi_n = net->ula_out.nmi_n;
    control->wait_n = wait_transistor(control) || !board->has_wait_transistor;
    control->int_n = net->cpu.address.a & A6;
    control->busrq_n = true;
    control->reset_n = true;
}

/* R18-R26 let the ULA put its own A8'-A0' on the ROM. The RAM is on the CPU's side of them. */
PER_EDGE void wire_address_resistors(nets *net)
{
    if (!net->ula_out.a_floating)
        net->ula_in.a = net->ula_out.a;
    net->memory.rom_address =
        (uint16_t)((net->cpu.address.a % MASK_ROM_BYTES & ~ULA_ADDRESS_MASK) | net->ula_in.a);
}

/* R28 and R2 let an add-on override the ULA's selects. */
PER_EDGE void wire_select_resistors(const zx81 *board, bool expanded, nets *net)
{
    net->memory.romcs_n =
        net->ula_out.romcs_n || (expanded && low_ram_holds_romcs_high(&board->low_ram, &net->cpu));
    net->memory.ramcs_n = net->ula_out.ramcs_n || (expanded && board->pack.kind != RAM_PACK_NONE);
}

/* R7-R14 let the ULA show the CPU a NOP while the memory still drives a character code. */
PER_EDGE void wire_data_resistors(zx_data_bus *cpu_side, zx_data_bus *memory_side)
{
    if (!cpu_side->drivers)
        *cpu_side = *memory_side;
    else if (!memory_side->drivers)
        *memory_side = *cpu_side;
}

PER_EDGE void memories_drive(const zx81 *board, bool expanded, nets *net)
{
    zx81_memory_side *memory = &net->memory;
    const zx_bus *cpu = &net->cpu;

    memory->data = (zx_data_bus){0xFF, 0};
    mask_rom_drive(&board->rom, memory->romcs_n, memory->rom_address, &memory->data);
    static_ram_drive(&board->ram, memory->ramcs_n, cpu->control.wr_n, cpu->address.a,
                     &memory->data);
    if (expanded) {
        ram_pack_drive(&board->pack, cpu, &memory->data);
        low_ram_drive(&board->low_ram, cpu, memory->rom_address, &memory->data);
    }
}

PER_EDGE void memories_store(zx81 *board, bool expanded, const nets *net)
{
    const zx81_memory_side *memory = &net->memory;
    const zx_bus *cpu = &net->cpu;

    static_ram_store(&board->ram, memory->ramcs_n, cpu->control.wr_n, cpu->address.a,
                     memory->data.d);
    if (expanded) {
        ram_pack_store(&board->pack, cpu, memory->data.d);
        low_ram_store(&board->low_ram, cpu, memory->rom_address, memory->data.d);
    }
}

PER_EDGE void wire_data_bus(zx81 *board, bool expanded, nets *net)
{
    if (!net->ula_out.d_floating)
        net->cpu.data = (zx_data_bus){net->ula_out.d, ZX_DRIVER_ULA};
    memories_drive(board, expanded, net);
    wire_data_resistors(&net->cpu.data, &net->memory.data);
    memories_store(board, expanded, net);
    net->ula_in.d = net->cpu.data.d;
}

/* The nets, once they have settled after a clock edge. With `expanded` false, the compiler drops
 * the add-ons. */
PER_EDGE void settle(zx81 *board, bool expanded, ula *chip, z80_phase phase, nets *net)
{
    ASSUME(chip->clk == z80_phase_table[phase].clk);

    z80_drive(&board->cpu, phase, &net->cpu);
    net->ula_in = wire_ula_inputs(board, &net->cpu);
    ula_follow(chip, &net->ula_in);
    net->ula_out = ula_drive(chip, &net->ula_in);
    wire_cpu_inputs(board, net);
    wire_address_resistors(net);
    wire_select_resistors(board, expanded, net);
    wire_data_bus(board, expanded, net);
}

/* The next edge. Both chips sample the nets as they stand before either moves. */
PER_EDGE z80_phase clock_edge(zx81 *board, ula *chip, z80_phase phase, const nets *net)
{
    ula_tick(chip, &net->ula_in);
    return z80_edge(&board->cpu, phase, &net->cpu);
}

void zx81_power_on(zx81 *board, const zx81_build *build, uint8_t hcount)
{
    *board = (zx81){
        .link_60_hz = build->link_60_hz,
        .has_wait_transistor = !build->no_wait_transistor,
        .ram.address_mask = (uint16_t)(build->ram_bytes - 1),
        .pack.kind = (uint8_t)build->pack,
        .low_ram = {.side = (uint8_t)build->low_ram, .has_romcs_wire = !build->no_romcs_wire},
    };
    memcpy(board->rom.cell, build->rom, sizeof board->rom.cell);
    key_matrix_press(&board->keyboard, 0);
    z80_power_on(&board->cpu);

    zx_sample end_of_reset;
    zx81_step(board, &end_of_reset);
    board->ula.hcount = hcount;
}

PER_EDGE void record(const zx81 *board, z80_phase phase, const nets *net, zx_sample *sample)
{
    zx81_sample *own = (zx81_sample *)sample->board;

    sample->bus = net->cpu;
    sample->video = net->ula_out.video;
    sample->cycle = (uint8_t)z80_cycle(&board->cpu, phase);
    sample->t_state = (uint8_t)z80_t_state(&board->cpu, phase);
    own->memory = net->memory;
    own->ula_in = net->ula_in;
    own->ula_out = net->ula_out;
    own->ula = board->ula;
    own->hsync = ula_hsync(&board->ula);
    own->cpu_data_floating = !(z80_phase_table[phase].outputs & Z80_DATA_OUT);
    own->cpu_data = board->cpu.data_out;
}

PER_EDGE z80_phase recorded_half_clock(zx81 *board, z80_phase phase, zx_sample *sample)
{
    nets net;
    settle(board, true, &board->ula, phase, &net);
    record(board, phase, &net, sample);
    return clock_edge(board, &board->ula, phase, &net);
}

/* Here and in zx81_run, the one circuit is compiled once for each phase of the CPU. With the
 * strobes known, the decoding folds away. */
void zx81_step(zx81 *restrict board, zx_sample *restrict sample)
{
    switch (board->cpu.phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        board->cpu.phase = recorded_half_clock(board, Z80_##name, sample);                         \
        break;
        Z80_PHASES(X)
#undef X
    }
}

PER_EDGE z80_phase half_clock(zx81 *board, bool expanded, ula *chip, z80_phase phase,
                              uint8_t *video)
{
    nets net;
    settle(board, expanded, chip, phase, &net);
    *video = net.ula_out.video;
    return clock_edge(board, chip, phase, &net);
}

/* Each phase falls into the next, so a bus cycle is straight-line code. */
/* NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size) */
PER_EDGE void run(zx81 *restrict board, bool expanded, size_t edges, uint8_t *restrict video)
{
    const uint8_t *const end = video + edges;
    ula chip = board->ula; /* a local, so that it can live in machine registers */
    z80_phase phase = board->cpu.phase;

    while (end - video >= Z80_PHASE_COUNT) {
        switch (phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        phase = half_clock(board, expanded, &chip, Z80_##name, video++);                           \
        if (phase != Z80_##name + 1)                                                               \
            break;                                                                                 \
        __attribute__((fallthrough));
            Z80_PHASES(X)
#undef X
        default:
            __builtin_unreachable();
        }
    }
    board->ula = chip;
    board->cpu.phase = phase;

    for (zx_sample sample; video < end; video++) {
        zx81_step(board, &sample);
        *video = sample.video;
    }
}

void zx81_run(zx81 *restrict board, size_t edges, uint8_t *restrict video)
{
    if (board->pack.kind == RAM_PACK_NONE && board->low_ram.side == LOW_RAM_NONE)
        run(board, false, edges, video);
    else
        run(board, true, edges, video);
}

/* The nets in the middle of a read or a write. */
static nets address_memory(const zx81 *board, uint16_t address, bool write)
{
    nets net = {
        .cpu.control =
            {.m1_n = true, .iorq_n = true, .rd_n = write, .wr_n = !write, .rfsh_n = true},
        .cpu.address.a = address,
    };

    net.ula_in = wire_ula_inputs(board, &net.cpu);
    net.ula_out = ula_drive(&(ula){0}, &net.ula_in);
    wire_address_resistors(&net);
    wire_select_resistors(board, true, &net);
    memories_drive(board, true, &net);
    return net;
}

uint8_t zx81_peek(const zx81 *board, uint16_t address)
{
    return address_memory(board, address, false).memory.data.d;
}

void zx81_poke(zx81 *board, uint16_t address, uint8_t value)
{
    nets net = address_memory(board, address, true);

    net.memory.data.d = value;
    memories_store(board, true, &net);
}

zx_place zx81_locate(const zx81 *board, uint16_t address)
{
    const uint8_t parts = address_memory(board, address, false).memory.data.drivers;

    if (parts & ZX_DRIVER_LOW_RAM)
        return (zx_place){parts, A13 | address % LOW_RAM_BYTES,
                          board->low_ram.side == LOW_RAM_ROM_SIDE};
    if (parts & ZX_DRIVER_PACK)
        return (zx_place){parts, A14 | address % RAM_PACK_BYTES, false};
    if (parts & ZX_DRIVER_RAM)
        return (zx_place){parts, A14 | (address & board->ram.address_mask), false};
    return (zx_place){parts, address % MASK_ROM_BYTES, true};
}
