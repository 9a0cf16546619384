/* Turns the text of --type into key presses, as a person would enter it: one key for a keyword. */
#ifndef SIM_KEY_SCRIPT_H
#define SIM_KEY_SCRIPT_H

#include "sim/basic/dialect.h"
#include "sim/util/error.h"

typedef struct keystroke {
    uint64_t keys;   /* ZX_KEY bits; none for a pause */
    unsigned frames; /* how long; 0 for as long as it takes */
    bool at_once;    /* without waiting for the machine to be ready */
} keystroke;

typedef struct key_script {
    const dialect *basic;
    keystroke *strokes;
    size_t count;
    bool has_load; /* as a command: not in a string, a remark or a longer word */
} key_script;

bool key_script_parse(const char *text, const dialect *basic, key_script *script, zx_error *error);
void key_script_free(key_script *script);

#endif
