/* What the bench has to know of the BASIC in a ROM, to type for it, load it and read its screen. */
#ifndef SIM_DIALECT_H
#define SIM_DIALECT_H

#include "sim/basic/charset.h"
#include "sim/keyboard/key_layout.h"
#include "sim/media/program.h"

typedef struct dialect {
    const key_layout *keys;
    character_text (*spell)(uint8_t code); /* in UTF-8 */
    uint16_t font_address;

    /* Where it notes that it is running. 0 if it scans the keys only while it waits for one. */
    uint16_t flags_address;
    uint8_t debounce_start; /* what it counts down from once it has taken a key */

    unsigned programs; /* a bit for each program_machine that it loads */
    const char *load_command;
    uint16_t image_start;
    uint16_t end_pointer; /* E_LINE */
    uint16_t usual_top;   /* of the RAM that it looks for */
    uint16_t ramtop;      /* the variable that can move that; 0 if there is none */
} dialect;

extern const dialect zx81_basic, zx80_basic, lambda_basic;

#endif
