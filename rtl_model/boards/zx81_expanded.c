#include "rtl_model/boards/zx81_loop.h"

size_t zx81_run_expanded(zx81 *restrict board, size_t edges, uint8_t *restrict video)
{
    return run_loop(board, GRADE_EXPANDED, edges, video, NULL, NULL);
}
