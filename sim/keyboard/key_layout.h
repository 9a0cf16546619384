/* The ZX81's keyboard and its legends. Each look-up gives ZX_KEY bits, or 0 for no such key. */
#ifndef SIM_KEY_LAYOUT_H
#define SIM_KEY_LAYOUT_H

#include "sim/basic/keywords.h"
#include "zx81sim/machine.h"

#define KEY_SHIFT ZX_KEY(0, 0)
#define KEY_NEWLINE ZX_KEY(6, 0)
#define KEY_SPACE ZX_KEY(7, 0)
#define KEY_FUNCTION (KEY_SHIFT | KEY_NEWLINE)
#define KEY_POUND (KEY_SHIFT | KEY_SPACE)
#define KEY_QUOTE_IMAGE (KEY_SHIFT | ZX_KEY(2, 0))

enum {
    KEY_COUNT = 40
};

uint64_t keys_for_character(char character);
uint64_t keys_for_name(const char *name);
uint64_t keys_for_keyword(const keyword *token);

/* The legends of the key with that bit. They may be put in `letter`. A shifted one is "" where it
 * is a keyword, or no ASCII character. */
const char *key_name(unsigned key, char letter[2]);
const char *shifted_key_name(unsigned key, char letter[2]);

#endif
