/* Notes the ZX81's electrical trouble as it happens. */
#ifndef RTL_MODEL_ZX81_WATCH_H
#define RTL_MODEL_ZX81_WATCH_H

#include "rtl_model/boards/zx81_circuit.h"

PER_EDGE bool data_is_latched(const zx81 *board, const ula *chip, z80_phase phase)
{
    const bool reads_opcode =
        board->base.cpu.m1_cycle <= ZX_CYCLE_FETCH_SECOND && !board->base.cpu.wait_sampled;

    return phase == Z80_READ_T3_H || phase == Z80_IN_T3_H ||
           ((phase == Z80_FETCH_T2_L || phase == Z80_FETCH_TW_L) && reads_opcode) ||
           (phase == Z80_REFRESH_T4_H && chip->fetch == ULA_FETCH_PATTERN);
}

/* `trouble` has the cycle, and the devices that drive. */
PER_EDGE void watch_data_bus(zx81 *board, const nets *net, uint64_t edge, zx_incident trouble,
                             bool is_latched)
{
    const uint8_t memory_side = net->memory.data.drivers;

    trouble.drivers = is_clash(memory_side) ? memory_side : net->cpu.data.drivers;
    if (!RARELY(is_clash(trouble.drivers) || (!trouble.drivers && is_latched)))
        return;
    trouble.kind = trouble.drivers ? ZX_INCIDENT_CLASH : ZX_INCIDENT_FLOATING_READ;
    trouble.devices = trouble.drivers & ZX_DRIVER_DEVICE ? trouble.devices : 0;
    note_incident(&board->base, trouble, edge, net->cpu.address.a);
}

PER_EDGE void watch_dram(zx81 *board, const nets *net, uint64_t edge)
{
    if (!RARELY(board->dram.limit))
        return;
    const unsigned row =
        dram_clock(&board->dram, net->cpu.control.mreq_n, net->cpu.address.a, edge);
    if (row != DRAM_NO_ROW)
        note_incident(&board->base, (zx_incident){.kind = ZX_INCIDENT_STALE_ROW}, edge, row);
}

/* On the stock board, all that can happen is an IN from a port that is not there. With more
 * memory, a pattern may go unanswered too. */
PER_EDGE void watch_board(zx81 *board, zx81_grade grade, const ula *chip, z80_phase phase,
                          const nets *net, uint64_t edge, uint8_t devices)
{
    note_instruction(&board->base, phase);
    if (grade == GRADE_REWIRED || phase == Z80_IN_T3_H ||
        (grade == GRADE_EXPANDED && phase == Z80_REFRESH_T4_H && chip->fetch == ULA_FETCH_PATTERN))
        watch_data_bus(board, net, edge,
                       (zx_incident){.cycle = z80_phase_table[phase].cycle,
                                     .in_refresh = z80_phase_table[phase].outputs & Z80_RFSH,
                                     .devices = devices},
                       data_is_latched(board, chip, phase));
    if (grade == GRADE_REWIRED)
        watch_dram(board, net, edge);
}

#endif
