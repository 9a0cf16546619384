#include "sim/trace/instruction.h"

#include <stdio.h>
#include <z80ex/z80ex_dasm.h>

bool instruction_starts(const zx_sample *sample)
{
    return sample->t_state == 1 && sample->bus.control.clk && !sample->bus.control.m1_n &&
           sample->cycle != ZX_CYCLE_FETCH_SECOND;
}

instruction instruction_begin(const zx_sample *first)
{
    return (instruction){.kind = first->cycle, .address = first->bus.address.a};
}

static bool is_index_prefix(uint8_t byte)
{
    return byte == 0xDD || byte == 0xFD;
}

static void add_opcode(instruction *current, uint8_t opcode)
{
    /* An index prefix does nothing in front of another prefix. */
    if (current->length == 1 && is_index_prefix(current->bytes[0]) &&
        (is_index_prefix(opcode) || opcode == 0xED)) {
        current->length = 0;
        current->address++;
    }
    current->bytes[current->length++] = opcode;
}

bool instruction_follow(instruction *current, const zx_sample *sample)
{
    const zx_control_bus *control = &sample->bus.control;

    if (current->kind != ZX_CYCLE_FETCH || instruction_starts(sample))
        return false;
    if (!control->m1_n) {
        current->opcode_on_bus = sample->bus.data.d;
    } else if (sample->t_state == 3 && control->clk) {
        if (!control->rfsh_n)
            add_opcode(current, current->opcode_on_bus);
        else if (sample->cycle == ZX_CYCLE_READ)
            current->bytes[current->length++] = sample->bus.data.d;
    }
    return current->length < INSTRUCTION_MAX_BYTES;
}

static Z80EX_BYTE read_byte(Z80EX_WORD address, void *context)
{
    const instruction *current = context;
    const uint16_t index = (uint16_t)(address - current->address);
    return index < current->length ? current->bytes[index] : 0;
}

void instruction_describe(const instruction *current, char text[INSTRUCTION_TEXT_BYTES])
{
    const char *remark = current->kind == ZX_CYCLE_HALT      ? "(halted)"
                         : current->kind == ZX_CYCLE_NMI     ? "(NMI)"
                         : current->kind == ZX_CYCLE_INT_ACK ? "(INT)"
                                                             : NULL;
    if (!remark) {
        instruction copy = *current;
        int t_states = 0;
        int t_states_if_taken = 0;
        const int length = z80ex_dasm(text, INSTRUCTION_TEXT_BYTES, 0, &t_states,
                                      &t_states_if_taken, read_byte, copy.address, &copy);
        if (length <= current->length)
            return;
        remark = "(cut off)";
    }
    snprintf(text, INSTRUCTION_TEXT_BYTES, "%s", remark);
}
