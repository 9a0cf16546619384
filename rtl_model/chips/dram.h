/* The address latches of a 4116: 7 bits of row as /RAS falls, and 7 of column as /CAS does. */
#ifndef RTL_MODEL_DRAM_H
#define RTL_MODEL_DRAM_H

#include "rtl_model/inline.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct dram_latches {
    bool ras_low;
    bool cas_low;
    uint8_t row;
    uint8_t column;
} dram_latches;

PER_EDGE void dram_follow(const dram_latches *before, bool ras_n, bool cas_n, uint8_t address,
                          dram_latches *now)
{
    now->row = !ras_n && !before->ras_low ? address : before->row;
    now->column = !cas_n && !before->cas_low ? address : before->column;
    now->ras_low = !ras_n;
    now->cas_low = !cas_n;
}

PER_EDGE unsigned dram_cell(const dram_latches *latches)
{
    return (unsigned)latches->column << 7 | latches->row;
}

#endif
