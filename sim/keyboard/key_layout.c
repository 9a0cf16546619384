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

const char *key_name(unsigned key, char letter[2])
{
    letter[0] = plain[key];
    letter[1] = '\0';
    if (UINT64_C(1) << key == KEY_SHIFT)
        return "SHIFT";
    for (size_t i = 0; i < COUNT_OF(named_keys); i++) {
        if (named_keys[i].key == *letter && !named_keys[i].shifted)
            return named_keys[i].name;
    }
    return letter;
}

const char *shifted_key_name(unsigned key, char letter[2])
{
    for (size_t i = 0; i < COUNT_OF(named_keys); i++) {
        if (named_keys[i].key == plain[key] && named_keys[i].shifted)
            return named_keys[i].name;
    }
    letter[0] = (char)(shifted[key] == '~' ? '\0' : shifted[key]);
    letter[1] = '\0';
    return letter;
}
