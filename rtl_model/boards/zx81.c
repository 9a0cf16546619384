/* The loops that clock the ZX81's circuit. */
#include "rtl_model/boards/zx81_outside.h"
#include "rtl_model/boards/zx81_watch.h"

#include <string.h>

_Static_assert(sizeof(zx81_sample) <= sizeof((zx_sample){0}.board), "zx_sample.board is too small");

static void fit_memory(zx81 *board, const zx81_build *build)
{
    const bool decodes_a15 = build->mods.full_decoding || build->pack_banks > 1;

    memcpy(board->rom.cell, build->rom, sizeof board->rom.cell);
    memcpy(board->font, build->font, sizeof board->font);
    board->rom_mask = build->rom_mask;
    board->ram.address_mask = (uint16_t)(build->ram_bytes - 1);
    board->pack.banks = build->pack_banks;
    board->pack.answers_refresh = build->pack_answers_refresh;
    board->dram.limit = build->dram ? build->edge_rate / DRAM_REFRESHES_PER_SECOND : 0;
    board->low_ram.side = build->low_ram;
    board->low_ram.decoded =
        build->low_ram == LOW_RAM_NONE ? 0 : A13 | A14 | (decodes_a15 ? A15 : 0);
    board->low_ram.has_romcs_wire = !build->no_romcs_wire;
    board->low_ram.has_chr128 = build->chr128;
}

void zx81_wake_cpu(zx81 *board)
{
    const zx_bus idle = {
        .control = {
            .wait_n = true, .int_n = true, .nmi_n = true, .busrq_n = true, .reset_n = true}};

    board->cpu.phase = z80_edge(&board->cpu, board->cpu.phase, &idle);
    board->edge = 0;
}

void zx81_power_on(zx81 *board, const zx81_build *build)
{
    static const zx81_mods none;

    memset(board, 0, sizeof *board);
    board->link_60_hz = build->link_60_hz;
    board->mods = build->mods;
    board->logic = (uint8_t)build->logic;
    board->is_modded = build->logic != LOGIC_ULA || build->rom_mask != USUAL_ROM_BYTES - 1 ||
                       build->pack_banks || build->low_ram != LOW_RAM_NONE ||
                       memcmp(&build->mods, &none, sizeof none) != 0;
    fit_memory(board, build);
    key_matrix_press(&board->keyboard, 0);
    z80_power_on(&board->cpu);
    zx81_wake_cpu(board);
    board->ula.clk = true;
    board->ula.hcount = build->hcount;
    board->faults = build->faults;
    board->is_open = build->faults.any;
}

/* A Lambda's joystick closes the same contacts as the keys 4, R, 7, F and U. */
void zx81_set_controls(zx81 *board, uint64_t controls)
{
    static const uint64_t lambda_stick[] = {ZX_KEY(3, 3), ZX_KEY(2, 3), ZX_KEY(4, 3), ZX_KEY(1, 3),
                                            ZX_KEY(5, 3)};

    key_matrix_press(&board->keyboard, board->logic == LOGIC_LAMBDA
                                           ? controls | keys_of_stick(controls, lambda_stick)
                                           : controls);
    board->reset_pressed = controls & ZX_KEY_RESET;
    board->connector.controls = controls & ~ZX_ALL_KEYS & ~ZX_KEY_RESET;
}

void zx81_notice_devices(zx81 *board)
{
    board->is_modded = true;
    board->is_open |= board->connector.sees_every_edge;
}

PER_EDGE bool selects_device(const zx81 *board, z80_phase phase)
{
    const zx_cycle cycle = z80_phase_table[phase].cycle;
    return connector_is_selected(&board->connector, cycle == ZX_CYCLE_IN || cycle == ZX_CYCLE_OUT,
                                 board->cpu.address);
}

PER_EDGE bool puts_out_address(z80_phase phase)
{
    return phase == Z80_FETCH_T1_H || phase == Z80_REFRESH_T3_H || phase == Z80_READ_T1_H ||
           phase == Z80_WRITE_T1_H || phase == Z80_IN_T1_H || phase == Z80_OUT_T1_H;
}

/* Stores the sample, or else just the video level. */
PER_EDGE z80_phase half_clock(zx81 *board, bool modded, ula *chip, z80_phase phase, uint64_t edge,
                              zx_sample *sample, uint8_t *video)
{
    nets net;

    ASSUME(chip->clk == z80_phase_table[phase].clk);
    z80_drive(&board->cpu, phase, &net.cpu);
    settle((circuit){board, modded, false, NULL, NULL}, chip, &net);
    if (sample)
        record(board, modded, phase, &net, sample);
    else
        *video = net.video;
    watch_board(board, modded, chip, phase, &net, edge, 0);
    clock_board(board, modded, chip, &net, edge);
    return z80_edge(&board->cpu, phase, &net.cpu);
}

/* Here and in `run`, the one circuit is compiled once for each phase of the CPU. With the strobes
 * known, the decoding folds away. */
PER_EDGE void step(zx81 *restrict board, bool modded, zx_sample *restrict sample)
{
    ASSUME(sample);
    switch (board->cpu.phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        board->cpu.phase =                                                                         \
            half_clock(board, modded, &board->ula, Z80_##name, board->edge, sample, NULL);         \
        break;
        Z80_PHASES(X)
#undef X
    }
    board->edge++;
}

static void step_modded(zx81 *restrict board, zx_sample *restrict sample)
{
    if (selects_device(board, board->cpu.phase)) {
        zx81_step_open(board, sample);
        return;
    }
    step(board, true, sample);
    if (board->connector.count)
        devices_follow(board, sample);
}

void zx81_step(zx81 *restrict board, zx_sample *restrict sample)
{
    if (RARELY(board->is_open))
        (board->sockets.any ? zx81_step_socketed : zx81_step_open)(board, sample);
    else if (board->is_modded)
        step_modded(board, sample);
    else
        step(board, false, sample);
}

/* Each phase falls into the next, so a bus cycle is straight-line code. It stops a little short,
 * or at a cycle that a device decodes, and gives the number of edges that it ran. */
/* NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size) */
PER_EDGE size_t run(zx81 *restrict board, bool modded, size_t edges, uint8_t *restrict video)
{
    ula chip = board->ula; /* a local, so that it can live in machine registers */
    z80_phase phase = board->cpu.phase;
    size_t done = 0;

    for (bool is_selected = modded && selects_device(board, phase);
         !is_selected && edges - done >= Z80_PHASE_COUNT;) {
        switch (phase) {
#define X(name, ...)                                                                               \
    case Z80_##name:                                                                               \
        is_selected = modded && puts_out_address(Z80_##name) && selects_device(board, Z80_##name); \
        if (is_selected)                                                                           \
            break;                                                                                 \
        phase =                                                                                    \
            half_clock(board, modded, &chip, Z80_##name, board->edge + done, NULL, &video[done]);  \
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
    board->ula = chip;
    board->cpu.phase = phase;
    board->edge += done;
    return done;
}

void zx81_run(zx81 *restrict board, size_t edges, uint8_t *restrict video)
{
    zx_sample sample;

    for (size_t done = 0; done < edges; done++) {
        if (!board->is_open)
            done += board->is_modded ? run(board, true, edges - done, video + done)
                                     : run(board, false, edges - done, video + done);
        zx81_step(board, &sample);
        video[done] = sample.video;
    }
}
