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
    chassis_power_on(&board->base, &build->faults);
    board->link_60_hz = build->link_60_hz;
    board->mods = build->mods;
    board->logic = (uint8_t)build->logic;
    board->grade = (uint8_t)grade_of(build);
    fit_memory(board, build);
    zx81_find_routes(board);
    board->ula.clk = true;
    board->ula.hcount = build->hcount;
}

zx81_grade zx81_grade_now(const zx81 *board)
{
    return board->grade == GRADE_STOCK && board->base.connector.count ? GRADE_EXPANDED
                                                                      : board->grade;
}

void zx81_step(void *self, zx_sample *sample)
{
    zx81 *board = self;

    if (RARELY(board->base.is_open))
        (board->base.sockets.any ? zx81_step_socketed : zx81_step_open)(board, sample);
    else if (zx81_grade_now(board) == GRADE_STOCK)
        zx81_step_stock(board, sample);
    else
        zx81_step_rewired(board, sample);
}

void zx81_run(void *self, size_t edges, uint8_t *video)
{
    static size_t (*const loops[])(zx81 *, size_t, uint8_t *) = {zx81_run_stock, zx81_run_expanded,
                                                                 zx81_run_rewired};
    zx81 *board = self;
    const bool can_run = chassis_is_closed(&board->base);
    zx_sample sample = {0};

    for (size_t done = 0; done < edges; done++) {
        if (can_run && edges - done >= Z80_PHASE_COUNT)
            done += loops[zx81_grade_now(board)](board, edges - done, video + done);
        zx81_step(board, &sample);
        video[done] = sample.video;
    }
}

static void restore(void *self, const board_state *state)
{
    ula *chip = &((zx81 *)self)->ula;

    chip->nmi_on = state->nmi_on;
    chip->vsync = state->vsync;
    chip->row = state->row;
}

static size_t list_signals(const void *self, zx_signal signals[MAX_BOARD_SIGNALS])
{
    return zx81_list_signals(((const zx81 *)self)->logic, signals);
}

const board_type zx81_type = {
    .nets = (NET_BIT(NET_COUNT) - 1) &
            ~(NET_BIT(NET_INT) | NET_BIT(NET_DRAM_A) | NET_BIT(NET_RAS) | NET_BIT(NET_CAS)),
    .step = zx81_step,
    .run = zx81_run,
    .look = zx81_look,
    .poke = zx81_poke,
    .restore = restore,
    .list_signals = list_signals,
};
