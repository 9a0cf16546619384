#include "sim/trace/instruction.h"

#include <stdio.h>

bool instruction_starts(const zx_sample *sample)
{
    return sample->t_state == 1 && !sample->is_held && sample->bus.control.clk &&
           !sample->bus.control.m1_n && sample->cycle != ZX_CYCLE_FETCH_SECOND;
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
    } else if (sample->t_state == 3 && control->clk && !sample->is_held) {
        if (!control->rfsh_n)
            add_opcode(current, current->opcode_on_bus);
        else if (sample->cycle == ZX_CYCLE_READ)
            current->bytes[current->length++] = sample->bus.data.d;
    }
    return current->length < INSTRUCTION_MAX_BYTES;
}

void instruction_describe(const instruction *current, char text[INSTRUCTION_TEXT_BYTES])
{
    static const char *const remarks[] = {
        [ZX_CYCLE_FETCH] = "(cut off)",
        [ZX_CYCLE_HALT] = "(halted)",
        [ZX_CYCLE_NMI] = "(NMI)",
        [ZX_CYCLE_INT_ACK] = "(INT)",
    };

    if (current->kind != ZX_CYCLE_FETCH ||
        disassemble(current->bytes, current->address, text) > current->length)
        snprintf(text, INSTRUCTION_TEXT_BYTES, "%s", remarks[current->kind]);
}
