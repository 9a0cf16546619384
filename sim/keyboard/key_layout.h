/* The ZX81's keyboard and its legends. Each look-up gives ZX_KEY bits, or 0 for no such key. */
#ifndef SIM_KEY_LAYOUT_H
#define SIM_KEY_LAYOUT_H

#include "zx81sim/machine.h"

#define KEY_SHIFT ZX_KEY(0, 0)
#define KEY_NEWLINE ZX_KEY(6, 0)
#define KEY_SPACE ZX_KEY(7, 0)
#define KEY_FUNCTION (KEY_SHIFT | KEY_NEWLINE)
#define KEY_POUND (KEY_SHIFT | KEY_SPACE)
#define KEY_QUOTE_IMAGE (KEY_SHIFT | ZX_KEY(2, 0))

typedef enum keyword_kind {
    KEYWORD_COMMAND,  /* where the cursor is K */
    KEYWORD_OPERATOR, /* within a statement */
    KEYWORD_FUNCTION, /* within a statement, after FUNCTION */
} keyword_kind;

typedef struct keyword {
    const char *word;
    keyword_kind kind;
    char key;
    bool shifted;
} keyword;

uint64_t keys_for_character(char character);
uint64_t keys_for_name(const char *name);
uint64_t keys_for_keyword(const keyword *token);

/* The keyword that `text` starts with, as a whole word in either case, or NULL. */
const keyword *keyword_at(const char *text, bool command);

#endif
