#include "rtl_model/boards/zx81_loop.h"

void zx81_step_rewired(zx81 *restrict board, zx_sample *restrict sample)
{
    if (!step_loop(board, GRADE_REWIRED, sample))
        zx81_step_open(board, sample);
}

size_t zx81_run_rewired(zx81 *restrict board, size_t edges, uint8_t *restrict video)
{
    return run_loop(board, GRADE_REWIRED, edges, video, NULL, NULL);
}
