#include "rtl_model/chips/key_matrix.h"

enum {
    ALL_COLUMNS = (1 << KEY_MATRIX_COLUMNS) - 1
};

/* The keys have no diodes of their own, so a low column pulls down every row that a pressed key
 * joins to it. Three keys on the corners of a rectangle read as four. */
static unsigned low_columns(uint64_t pressed, unsigned address_lines)
{
    unsigned low = 0;
    unsigned before = 0;
    do {
        before = low;
        for (unsigned row = 0; row < KEY_MATRIX_ROWS; row++) {
            const unsigned joined = (pressed >> (row * KEY_MATRIX_COLUMNS)) & ALL_COLUMNS;
            if (!(address_lines >> row & 1) || (joined & low))
                low |= joined;
        }
    } while (low != before);
    return low;
}

void key_matrix_press(key_matrix *matrix, uint64_t pressed)
{
    for (unsigned lines = 0; lines < sizeof matrix->columns; lines++)
        matrix->columns[lines] = (uint8_t)(ALL_COLUMNS ^ low_columns(pressed, lines));
}

uint64_t keys_of_stick(uint64_t controls, const uint64_t keys[STICK_SWITCHES])
{
    uint64_t closed = 0;

    for (unsigned i = 0; i < STICK_SWITCHES; i++)
        closed |= controls & ZX_STICK_UP << i ? keys[i] : 0;
    return closed;
}
