#include "rtl_model/boards/zx81_loop.h"

void zx81_step_stock(zx81 *restrict board, zx_sample *restrict sample)
{
    step_loop(board, GRADE_STOCK, sample);
}

size_t zx81_run_stock(zx81 *restrict board, size_t edges, uint8_t *restrict video)
{
    return run_loop(board, GRADE_STOCK, edges, video, NULL, NULL);
}
