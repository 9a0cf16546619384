/* A change to a board, as one word. */
#ifndef SIM_BOARD_CHANGE_H
#define SIM_BOARD_CHANGE_H

#include "sim/bench/board_choice.h"

/* Takes a mod, a fault, a FILE.ini, a FILE.so, or NAME=VALUE for a setting or a delay. */
bool board_change_add(const char *text, board_choice *changes, zx_error *error);

#endif
