/* The refresh of a pack built from 4116s: 128 rows on A6-A0, each needed every 2 ms. /MREQ is its
 * /RAS, so every memory cycle refreshes a row, whoever it is for. A stale row is reported, and
 * keeps its data: real ones hold for much longer than they promise, but for how long is chance. */
#ifndef RTL_MODEL_DRAM_ROWS_H
#define RTL_MODEL_DRAM_ROWS_H

#include "rtl_model/inline.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    DRAM_ROWS = 128,
    DRAM_REFRESHES_PER_SECOND = 500,
    DRAM_NO_ROW = DRAM_ROWS,
};

typedef struct dram_rows {
    uint32_t limit; /* in edges; 0 for static RAM */
    uint64_t refreshed[DRAM_ROWS];
} dram_rows;

/* Gives the row if it is overdue, and then starts its time afresh. Else DRAM_NO_ROW. */
PER_EDGE unsigned dram_check_row(dram_rows *rows, unsigned row, uint64_t edge)
{
    if (!RARELY(edge - rows->refreshed[row] > rows->limit))
        return DRAM_NO_ROW;
    rows->refreshed[row] = edge;
    return row;
}

/* Looks at the rows by turns too, to find one that is never strobed again. */
PER_EDGE unsigned dram_clock(dram_rows *rows, bool ras_n, unsigned address, uint64_t edge)
{
    const unsigned row = (ras_n ? (unsigned)edge : address) % DRAM_ROWS;
    const unsigned stale = dram_check_row(rows, row, edge);

    if (!ras_n)
        rows->refreshed[row] = edge;
    return stale;
}

#endif
