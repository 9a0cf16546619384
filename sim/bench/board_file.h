#ifndef SIM_BOARD_FILE_H
#define SIM_BOARD_FILE_H

#include "sim/bench/board_choice.h"

/* Adds what an INI file says to `board`. docs/boards.md gives the format. */
bool board_file_read(const char *path, board_choice *board, zx_error *error);

#endif
