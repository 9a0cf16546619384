/* Powers a board on, and chooses the loop that clocks it. */
#include "rtl_model/boards/zx81_loop.h"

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

static zx81_grade grade_of(const zx81_build *build)
{
    const zx81_mods only_m1not = {.m1not = build->mods.m1not};

    if (build->logic != LOGIC_ULA || build->dram || build->no_romcs_wire ||
        memcmp(&build->mods, &only_m1not, sizeof only_m1not) != 0)
        return GRADE_REWIRED;
    return build->pack_banks || build->low_ram != LOW_RAM_NONE || build->mods.m1not ||
                   build->rom_mask != USUAL_ROM_BYTES - 1
               ? GRADE_EXPANDED
               : GRADE_STOCK;
}

void zx81_power_on(zx81 *board, const zx81_build *build)
{
    memset(board, 0, sizeof *board);
    board->link_60_hz = build->link_60_hz;
    board->mods = build->mods;
    board->logic = (uint8_t)build->logic;
    board->grade = (uint8_t)grade_of(build);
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
    if (board->grade == GRADE_STOCK)
        board->grade = GRADE_EXPANDED;
}

void zx81_step(zx81 *board, zx_sample *sample)
{
    if (RARELY(board->is_open))
        (board->sockets.any ? zx81_step_socketed : zx81_step_open)(board, sample);
    else if (board->grade == GRADE_STOCK)
        zx81_step_stock(board, sample);
    else
        zx81_step_rewired(board, sample);
}

void zx81_run(zx81 *board, size_t edges, uint8_t *video)
{
    static size_t (*const loops[])(zx81 *, size_t, uint8_t *) = {zx81_run_stock, zx81_run_expanded,
                                                                 zx81_run_rewired};
    const bool can_run = !board->is_open && !board->connector.sees_every_edge;
    zx_sample sample;

    for (size_t done = 0; done < edges; done++) {
        if (can_run && edges - done >= Z80_PHASE_COUNT)
            done += loops[board->grade](board, edges - done, video + done);
        zx81_step(board, &sample);
        video[done] = sample.video;
    }
}
