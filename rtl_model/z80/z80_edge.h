/* The Z80's pins: what it drives in each phase, and what it samples at each edge.
 *
 * Both functions take the phase as an argument, so that a board can call them with a constant. */
#ifndef RTL_MODEL_Z80_EDGE_H
#define RTL_MODEL_Z80_EDGE_H

#include "rtl_model/z80/z80_sequencer.h"

/* Sets the CPU's outputs on the bus. Where it does not drive data, the bus is left undriven. */
PER_EDGE void z80_drive(const z80 *cpu, z80_phase phase, zx_bus *bus)
{
    const unsigned active = z80_phase_table[phase].outputs;

    bus->control.m1_n = !(active & Z80_M1);
    bus->control.mreq_n = !(active & Z80_MREQ);
    bus->control.iorq_n = !(active & Z80_IORQ);
    bus->control.rd_n = !(active & Z80_RD);
    bus->control.wr_n = !(active & Z80_WR);
    bus->control.rfsh_n = !(active & Z80_RFSH);
    bus->control.busak_n = !(active & Z80_BUSAK);
    bus->control.halt_n = !cpu->halted;
    bus->control.floating = active & Z80_FLOAT_STROBES;
    bus->address.floating = active & Z80_FLOAT_ADDRESS;
    bus->address.a = active & Z80_FLOAT_ADDRESS ? 0xFFFF : cpu->address;
    bus->data.drivers = active & Z80_DATA_OUT ? ZX_DRIVER_CPU : 0;
    bus->data.d = active & Z80_DATA_OUT ? cpu->data_out : 0xFF;
}

/* /NMI sets a latch when it falls, however briefly and wherever in the cycle. */
PER_EDGE void z80_watch_nmi(z80 *cpu, bool nmi_n)
{
    if (RARELY(nmi_n == cpu->nmi_line_low)) {
        cpu->nmi_line_low = !nmi_n;
        cpu->nmi_latch |= !nmi_n;
    }
}

/* The rising edge that starts what may be a machine cycle's last T-state. */
PER_EDGE void z80_sample_requests(z80 *cpu, const zx_control_bus *control)
{
    cpu->int_sampled = !control->int_n;
    cpu->nmi_sampled = cpu->nmi_latch;
    cpu->busrq_sampled = !control->busrq_n;
}

/* The rising edge that starts T3 of an M1 cycle. */
PER_EDGE z80_phase z80_start_refresh(z80 *cpu, uint8_t opcode)
{
    const unsigned ir = cpu->pair[Z80_IR];

    cpu->opcode = opcode;
    cpu->pair[Z80_PC] = (uint16_t)(cpu->pair[Z80_PC] + cpu->pc_step);
    cpu->address = (uint16_t)ir;
    cpu->pair[Z80_IR] = (uint16_t)((ir & 0xFF80U) | ((ir + 1) & 0x7FU));
    return Z80_REFRESH_T3_H;
}

/* The falling edge of T4 of an M1 cycle, which is also where /HALT moves. */
PER_EDGE void z80_decode(z80 *cpu)
{
    if (!cpu->step)
        cpu->step = z80_microcode[cpu->page][cpu->opcode];
    if (RARELY(cpu->step == z80_halt))
        cpu->halted = !cpu->nmi_sampled && !(cpu->int_sampled && cpu->iff1);
}

PER_EDGE z80_phase z80_end_cycle(z80 *cpu, z80_phase phase, const zx_control_bus *control)
{
    const z80_phase next = z80_next_cycle(cpu, phase);
    if (next == Z80_IDLE_H || next == Z80_HOLD_H)
        z80_sample_requests(cpu, control);
    else if (next == Z80_GRANT_H)
        cpu->busrq_sampled = !control->busrq_n;
    return next;
}

/* The clock edge that ends `phase`. `bus` is as it stands just before. Gives the next phase. */
PER_EDGE z80_phase z80_edge(z80 *cpu, z80_phase phase, const zx_bus *bus)
{
    const zx_control_bus *control = &bus->control;
    const bool rising = !z80_phase_table[phase].clk;

    z80_watch_nmi(cpu, control->nmi_n);
    if (rising && RARELY(!control->reset_n)) {
        z80_reset(cpu);
        return Z80_RESET_H;
    }

    switch (phase) {
    case Z80_FETCH_T2_H:
    case Z80_FETCH_TW_H:
    case Z80_ACK_TW_H:
    case Z80_READ_T2_H:
    case Z80_READ_TW_H:
    case Z80_WRITE_T2_H:
    case Z80_WRITE_TW_H:
    case Z80_IN_TW_H:
    case Z80_OUT_TW_H:
        cpu->wait_sampled = !control->wait_n;
        break;

    case Z80_FETCH_T2_L:
    case Z80_FETCH_TW_L:
        return RARELY(cpu->wait_sampled) ? Z80_FETCH_TW_H : z80_start_refresh(cpu, bus->data.d);
    case Z80_ACK_TW_L:
        return cpu->wait_sampled ? Z80_ACK_TW_H : z80_start_refresh(cpu, bus->data.d);
    case Z80_REFRESH_T3_L:
        z80_sample_requests(cpu, control);
        break;
    case Z80_REFRESH_T4_H:
        z80_decode(cpu);
        break;

    case Z80_READ_T2_L:
    case Z80_READ_TW_L:
        z80_sample_requests(cpu, control);
        return RARELY(cpu->wait_sampled) ? Z80_READ_TW_H : Z80_READ_T3_H;
    case Z80_WRITE_T2_L:
    case Z80_WRITE_TW_L:
        z80_sample_requests(cpu, control);
        return RARELY(cpu->wait_sampled) ? Z80_WRITE_TW_H : Z80_WRITE_T3_H;
    case Z80_IN_TW_L:
        z80_sample_requests(cpu, control);
        return cpu->wait_sampled ? Z80_IN_TW_H : Z80_IN_T3_H;
    case Z80_OUT_TW_L:
        z80_sample_requests(cpu, control);
        return cpu->wait_sampled ? Z80_OUT_TW_H : Z80_OUT_T3_H;
    case Z80_READ_T3_H:
    case Z80_IN_T3_H:
        z80_set(cpu, cpu->read_target, bus->data.d);
        break;

    case Z80_IDLE_L:
    case Z80_HOLD_L:
        if (cpu->idle_count == cpu->idle_length)
            return z80_end_cycle(cpu, phase, control);
        cpu->idle_count++;
        z80_sample_requests(cpu, control);
        return (z80_phase)(phase - 1);
    case Z80_REFRESH_T4_L:
    case Z80_READ_T3_L:
    case Z80_WRITE_T3_L:
    case Z80_IN_T3_L:
    case Z80_OUT_T3_L:
    case Z80_GRANT_END_L:
    case Z80_WAKE_T2_L:
        return z80_end_cycle(cpu, phase, control);

    case Z80_GRANT_H:
        return cpu->busrq_sampled ? Z80_GRANT_L : Z80_GRANT_END_L;
    case Z80_GRANT_L:
        cpu->busrq_sampled = !control->busrq_n;
        return Z80_GRANT_H;

    default:
        break;
    }
    return (z80_phase)(phase + 1);
}

#endif
