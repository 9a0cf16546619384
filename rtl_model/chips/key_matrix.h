/* A membrane of 8 rows by 5 columns. A15-A8 pull the rows low through diodes; the columns have
 * pull-ups. */
#ifndef RTL_MODEL_KEY_MATRIX_H
#define RTL_MODEL_KEY_MATRIX_H

#include "zx81sim/controls.h"

enum {
    KEY_MATRIX_ROWS = 8,
    KEY_MATRIX_COLUMNS = 5,
    STICK_SWITCHES = 5,
};

typedef struct key_matrix {
    uint8_t columns[256]; /* their levels, for each value of A15-A8 */
} key_matrix;

/* Bit (5 * row + column) of `pressed` is one key. */
void key_matrix_press(key_matrix *matrix, uint64_t pressed);

/* The keys that a joystick closes, given those for up, down, left, right and fire. */
uint64_t keys_of_stick(uint64_t controls, const uint64_t keys[STICK_SWITCHES]);

#endif
