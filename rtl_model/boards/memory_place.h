#ifndef RTL_MODEL_MEMORY_PLACE_H
#define RTL_MODEL_MEMORY_PLACE_H

#include "zx81sim/bus.h"

/* What an address leads to. */
typedef struct memory_place {
    uint8_t parts; /* ZX_DRIVER_ bits: who answers a read */
    uint16_t home; /* the lowest address of the same cell; any other is a mirror */
    /* In a display refresh it is addressed by the ULA's code and row, not by R. */
    bool sees_characters;
} memory_place;

#endif
