#include "sim/keyboard/key_layout.h"

#include "sim/util/error.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* clang-format off */

/* The matrix, five keys to a row. '~' is a key with no character. */
static const char plain[]   = "~ZXCV" "ASDFG" "QWERT" "12345" "09876"  "POIUY" "\nLKJH" " .MNB";
static const char shifted[] = "~:;?/" "~~~~~" "~~~~~" "~~~~~" "~~~~~" "\")($~"  "~=+-~" "~,><*";

static const struct {
    const char *name;
    char key;
    bool shifted;
} named_keys[] = {
    {"NEWLINE", '\n', false}, {"ENTER", '\n', false}, {"SPACE", ' ', false}, {"BREAK", ' ', false},
    {"EDIT", '1', true},      {"LEFT", '5', true},    {"DOWN", '6', true},   {"UP", '7', true},
    {"RIGHT", '8', true},     {"GRAPHICS", '9', true}, {"RUBOUT", '0', true}, {"FUNCTION", '\n', true},
};

#define COMMAND(word, key)          {word, KEYWORD_COMMAND, key, false}
#define SHIFTED_COMMAND(word, key)  {word, KEYWORD_COMMAND, key, true}
#define OPERATOR(word, key)         {word, KEYWORD_OPERATOR, key, true}
#define FUNCTION(word, key)         {word, KEYWORD_FUNCTION, key, false}

static const keyword keywords[] = {
    COMMAND("PLOT", 'Q'),   COMMAND("UNPLOT", 'W'), COMMAND("REM", 'E'),    COMMAND("RUN", 'R'),
    COMMAND("RAND", 'T'),   COMMAND("RETURN", 'Y'), COMMAND("IF", 'U'),     COMMAND("INPUT", 'I'),
    COMMAND("POKE", 'O'),   COMMAND("PRINT", 'P'),  COMMAND("NEW", 'A'),    COMMAND("SAVE", 'S'),
    COMMAND("DIM", 'D'),    COMMAND("FOR", 'F'),    COMMAND("GOTO", 'G'),   COMMAND("GOSUB", 'H'),
    COMMAND("LOAD", 'J'),   COMMAND("LIST", 'K'),   COMMAND("LET", 'L'),    COMMAND("COPY", 'Z'),
    COMMAND("CLEAR", 'X'),  COMMAND("CONT", 'C'),   COMMAND("CLS", 'V'),    COMMAND("SCROLL", 'B'),
    COMMAND("NEXT", 'N'),   COMMAND("PAUSE", 'M'),

    SHIFTED_COMMAND("STOP", 'A'), SHIFTED_COMMAND("LPRINT", 'S'), SHIFTED_COMMAND("SLOW", 'D'),
    SHIFTED_COMMAND("FAST", 'F'), SHIFTED_COMMAND("LLIST", 'G'),

    OPERATOR("AND", '2'),   OPERATOR("THEN", '3'),  OPERATOR("TO", '4'),    OPERATOR("OR", 'W'),
    OPERATOR("STEP", 'E'),  OPERATOR("<=", 'R'),    OPERATOR("<>", 'T'),    OPERATOR(">=", 'Y'),
    OPERATOR("**", 'H'),

    FUNCTION("SIN", 'Q'),   FUNCTION("COS", 'W'),   FUNCTION("TAN", 'E'),   FUNCTION("INT", 'R'),
    FUNCTION("RND", 'T'),   FUNCTION("STR$", 'Y'),  FUNCTION("CHR$", 'U'),  FUNCTION("CODE", 'I'),
    FUNCTION("PEEK", 'O'),  FUNCTION("TAB", 'P'),   FUNCTION("ASN", 'A'),   FUNCTION("ACS", 'S'),
    FUNCTION("ATN", 'D'),   FUNCTION("SGN", 'F'),   FUNCTION("ABS", 'G'),   FUNCTION("SQR", 'H'),
    FUNCTION("VAL", 'J'),   FUNCTION("LEN", 'K'),   FUNCTION("USR", 'L'),   FUNCTION("LN", 'Z'),
    FUNCTION("EXP", 'X'),   FUNCTION("AT", 'C'),    FUNCTION("INKEY$", 'B'), FUNCTION("NOT", 'N'),
    FUNCTION("PI", 'M'),

    /* Other spellings, from the key caps and from other Sinclair BASICs. */
    COMMAND("GO TO", 'G'),  COMMAND("GO SUB", 'H'), COMMAND("CONTINUE", 'C'),
    COMMAND("RANDOMIZE", 'T'), COMMAND("RANDOMISE", 'T'),
    FUNCTION("ARCSIN", 'A'), FUNCTION("ARCCOS", 'S'), FUNCTION("ARCTAN", 'D'),
};

/* clang-format on */

static uint64_t find_in(const char *legends, int character)
{
    const char *legend = character && character != '~' ? strchr(legends, character) : NULL;
    return legend ? UINT64_C(1) << (legend - legends) : 0;
}

uint64_t keys_for_character(char character)
{
    const uint64_t with_shift = find_in(shifted, character);
    return with_shift ? with_shift | KEY_SHIFT : find_in(plain, toupper((unsigned char)character));
}

uint64_t keys_for_name(const char *name)
{
    if (strcasecmp(name, "SHIFT") == 0)
        return KEY_SHIFT;
    for (size_t i = 0; i < COUNT_OF(named_keys); i++) {
        if (strcasecmp(name, named_keys[i].name) == 0)
            return find_in(plain, named_keys[i].key) | (named_keys[i].shifted ? KEY_SHIFT : 0);
    }
    return strlen(name) == 1 ? keys_for_character(*name) : 0;
}

uint64_t keys_for_keyword(const keyword *token)
{
    return find_in(plain, token->key) | (token->shifted ? KEY_SHIFT : 0);
}

const keyword *keyword_at(const char *text, bool command)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        const keyword *token = &keywords[i];
        const size_t length = strlen(token->word);

        if ((token->kind == KEYWORD_COMMAND) == command &&
            strncasecmp(text, token->word, length) == 0 &&
            !(isalpha((unsigned char)text[length - 1]) && isalpha((unsigned char)text[length])))
            return token;
    }
    return NULL;
}
