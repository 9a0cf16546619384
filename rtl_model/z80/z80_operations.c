/* The steps of the microcode that take no time. */
#include "rtl_model/z80/z80_alu.h"

static void swap_pairs(z80 *cpu, unsigned one, unsigned other)
{
    const uint16_t value = cpu->pair[one];
    cpu->pair[one] = cpu->pair[other];
    cpu->pair[other] = value;
}

static void set_a(z80 *cpu, unsigned value)
{
    z80_set(cpu, Z80_A, value);
}

/* Carries out a step that takes no time, and gives the one to follow it. */
PER_EDGE const z80_step *operate(z80 *cpu, const z80_step *step)
{
    const unsigned a = step->a;
    const unsigned b = step->b;
    const unsigned accumulator = z80_get(cpu, Z80_A);
    const unsigned carry = flags(cpu, FLAG_C);
    uint16_t *pair = cpu->pair;

    /* clang-format off */
    switch ((z80_action)step->action) {
    case Z80_DO_END_UNLESS:        return flags(cpu, a) == b ? step + 1 : z80_no_operation;
    case Z80_DO_END_IF_B_0:        return z80_get(cpu, Z80_B) ? step + 1 : z80_no_operation;
    case Z80_DO_DECODE_INDEXED_CB: return z80_microcode[Z80_PAGE_INDEXED_CB][z80_get(cpu, Z80_TMP)];
    case Z80_DO_ENABLE_INT:        cpu->iff1 = cpu->iff2 = cpu->current.after_ei = true; break;
    case Z80_DO_DISABLE_INT:       cpu->iff1 = cpu->iff2 = false; break;
    case Z80_DO_RESTORE_IFF1:      cpu->int_sampled &= cpu->iff1; cpu->iff1 = cpu->iff2; break;
    case Z80_DO_CLEAR_NMI:         cpu->nmi_sampled = cpu->nmi_latch = false; break;
    case Z80_DO_SET_MODE:          cpu->interrupt_mode = step->a; break;

    case Z80_DO_MOVE:          z80_set(cpu, a, z80_get(cpu, b)); break;
    case Z80_DO_MOVE_PAIR:     pair[a] = (uint16_t)(pair[b] + step->delta); break;
    case Z80_DO_SWAP_PAIRS:    swap_pairs(cpu, a, b); break;
    case Z80_DO_DISPLACE:      pair[Z80_WZ] = (uint16_t)(pair[a] + (int8_t)z80_get(cpu, Z80_TMP)); break;
    case Z80_DO_RESTART:       pair[Z80_PC] = pair[Z80_WZ] = step->a; break;
    case Z80_DO_SELECT_VECTOR: pair[Z80_WZ] = (uint16_t)((pair[Z80_IR] & 0xFF00U) | cpu->opcode); break;
    case Z80_DO_COUNT_B:       z80_set(cpu, Z80_B, z80_get(cpu, Z80_B) - 1U); break;
    case Z80_DO_RES:           z80_set(cpu, a, z80_get(cpu, a) & ~b); break;
    case Z80_DO_SET:           z80_set(cpu, a, z80_get(cpu, a) | b); break;

    case Z80_DO_ADD: set_a(cpu, alu_add(cpu, accumulator, z80_get(cpu, a), 0)); break;
    case Z80_DO_ADC: set_a(cpu, alu_add(cpu, accumulator, z80_get(cpu, a), carry)); break;
    case Z80_DO_SUB: set_a(cpu, alu_subtract(cpu, accumulator, z80_get(cpu, a), 0)); break;
    case Z80_DO_SBC: set_a(cpu, alu_subtract(cpu, accumulator, z80_get(cpu, a), carry)); break;
    case Z80_DO_AND: set_a(cpu, alu_logic(cpu, accumulator & z80_get(cpu, a), FLAG_H)); break;
    case Z80_DO_XOR: set_a(cpu, alu_logic(cpu, accumulator ^ z80_get(cpu, a), 0)); break;
    case Z80_DO_OR:  set_a(cpu, alu_logic(cpu, accumulator | z80_get(cpu, a), 0)); break;
    case Z80_DO_CP:  alu_compare(cpu, z80_get(cpu, a)); break;

    case Z80_DO_INC:            z80_set(cpu, a, alu_count(cpu, z80_get(cpu, a), false)); break;
    case Z80_DO_DEC:            z80_set(cpu, a, alu_count(cpu, z80_get(cpu, a), true)); break;
    case Z80_DO_SHIFT:          z80_set(cpu, a, alu_shift(cpu, b, z80_get(cpu, a))); break;
    case Z80_DO_BIT:            alu_bit(cpu, z80_get(cpu, a) & b, z80_get(cpu, a)); break;
    case Z80_DO_BIT_MEMORY:     alu_bit(cpu, z80_get(cpu, a) & b, z80_get(cpu, Z80_W)); break;
    case Z80_DO_INPUT_FLAGS:    alu_logic(cpu, z80_get(cpu, a), carry); break;
    case Z80_DO_LOAD_A_SPECIAL: alu_load_a_special(cpu, z80_get(cpu, a)); break;

    case Z80_DO_ROTATE_A: alu_rotate_a(cpu, b); break;
    case Z80_DO_DAA:      alu_daa(cpu); break;
    case Z80_DO_CPL:      alu_complement(cpu); break;
    case Z80_DO_NEG:      set_a(cpu, alu_subtract(cpu, 0, accumulator, 0)); break;
    case Z80_DO_SCF:      alu_set_carry(cpu, FLAG_C); break;
    case Z80_DO_CCF:      alu_set_carry(cpu, carry ? FLAG_H : FLAG_C); break;
    case Z80_DO_RLD:      alu_rotate_digits_left(cpu); break;
    case Z80_DO_RRD:      alu_rotate_digits_right(cpu); break;

    case Z80_DO_ADD_PAIR: pair[a] = alu_add_pair(cpu, pair[a], pair[b]); break;
    case Z80_DO_ADC_PAIR: pair[a] = alu_wide(cpu, pair[a], pair[b], carry, false); break;
    case Z80_DO_SBC_PAIR: pair[a] = alu_wide(cpu, pair[a], pair[b], carry, true); break;

    case Z80_DO_BLOCK_LOAD:    alu_block_load(cpu); break;
    case Z80_DO_BLOCK_COMPARE: alu_block_compare(cpu); break;
    case Z80_DO_BLOCK_IO:      alu_block_io(cpu, (uint8_t)(z80_get(cpu, a) + step->delta)); break;
    case Z80_DO_REPEAT:        alu_repeat(cpu); break;
    case Z80_DO_REPEAT_IO:     alu_repeat_io(cpu); break;

    default: break;
    }
    /* clang-format on */
    return step + 1;
}

const z80_step *z80_operate(z80 *cpu, const z80_step *step)
{
    return operate(cpu, step);
}

const z80_step *z80_operate_all(z80 *cpu, const z80_step *step)
{
    do
        step = operate(cpu, step);
    while (step->action > Z80_DO_IDLE);
    return step;
}
