#include "sim/basic/keywords.h"

#include "sim/util/error.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* clang-format off */

#define COMMAND(word, code, key)   {word, KEYWORD_COMMAND, code, key, false}
#define SHIFTED(word, code, key)   {word, KEYWORD_COMMAND, code, key, true}
#define OPERATOR(word, code, key)  {word, KEYWORD_OPERATOR, code, key, true}
#define FUNCTION(word, code, key)  {word, KEYWORD_FUNCTION, code, key, false}

static const keyword keywords[] = {
    FUNCTION("RND", 0x40, 'T'),      FUNCTION("INKEY$", 0x41, 'B'),   FUNCTION("PI", 0x42, 'M'),
    FUNCTION("AT", 0xC1, 'C'),       FUNCTION("TAB", 0xC2, 'P'),      FUNCTION("CODE", 0xC4, 'I'),
    FUNCTION("VAL", 0xC5, 'J'),      FUNCTION("LEN", 0xC6, 'K'),      FUNCTION("SIN", 0xC7, 'Q'),
    FUNCTION("COS", 0xC8, 'W'),      FUNCTION("TAN", 0xC9, 'E'),      FUNCTION("ASN", 0xCA, 'A'),
    FUNCTION("ACS", 0xCB, 'S'),      FUNCTION("ATN", 0xCC, 'D'),      FUNCTION("LN", 0xCD, 'Z'),
    FUNCTION("EXP", 0xCE, 'X'),      FUNCTION("INT", 0xCF, 'R'),      FUNCTION("SQR", 0xD0, 'H'),
    FUNCTION("SGN", 0xD1, 'F'),      FUNCTION("ABS", 0xD2, 'G'),      FUNCTION("PEEK", 0xD3, 'O'),
    FUNCTION("USR", 0xD4, 'L'),      FUNCTION("STR$", 0xD5, 'Y'),     FUNCTION("CHR$", 0xD6, 'U'),
    FUNCTION("NOT", 0xD7, 'N'),      OPERATOR("**", 0xD8, 'H'),       OPERATOR("OR", 0xD9, 'W'),
    OPERATOR("AND", 0xDA, '2'),      OPERATOR("<=", 0xDB, 'R'),       OPERATOR(">=", 0xDC, 'Y'),
    OPERATOR("<>", 0xDD, 'T'),       OPERATOR("THEN", 0xDE, '3'),     OPERATOR("TO", 0xDF, '4'),
    OPERATOR("STEP", 0xE0, 'E'),     SHIFTED("LPRINT", 0xE1, 'S'),    SHIFTED("LLIST", 0xE2, 'G'),
    SHIFTED("STOP", 0xE3, 'A'),      SHIFTED("SLOW", 0xE4, 'D'),      SHIFTED("FAST", 0xE5, 'F'),
    COMMAND("NEW", 0xE6, 'A'),       COMMAND("SCROLL", 0xE7, 'B'),    COMMAND("CONT", 0xE8, 'C'),
    COMMAND("DIM", 0xE9, 'D'),       COMMAND("REM", 0xEA, 'E'),       COMMAND("FOR", 0xEB, 'F'),
    COMMAND("GOTO", 0xEC, 'G'),      COMMAND("GOSUB", 0xED, 'H'),     COMMAND("INPUT", 0xEE, 'I'),
    COMMAND("LOAD", 0xEF, 'J'),      COMMAND("LIST", 0xF0, 'K'),      COMMAND("LET", 0xF1, 'L'),
    COMMAND("PAUSE", 0xF2, 'M'),     COMMAND("NEXT", 0xF3, 'N'),      COMMAND("POKE", 0xF4, 'O'),
    COMMAND("PRINT", 0xF5, 'P'),     COMMAND("PLOT", 0xF6, 'Q'),      COMMAND("RUN", 0xF7, 'R'),
    COMMAND("SAVE", 0xF8, 'S'),      COMMAND("RAND", 0xF9, 'T'),      COMMAND("IF", 0xFA, 'U'),
    COMMAND("CLS", 0xFB, 'V'),       COMMAND("UNPLOT", 0xFC, 'W'),    COMMAND("CLEAR", 0xFD, 'X'),
    COMMAND("RETURN", 0xFE, 'Y'),    COMMAND("COPY", 0xFF, 'Z'),

    /* Other spellings, from the key caps and from other Sinclair BASICs. */
    COMMAND("GO TO", 0xEC, 'G'),     COMMAND("GO SUB", 0xED, 'H'),    COMMAND("CONTINUE", 0xE8, 'C'),
    COMMAND("RANDOMIZE", 0xF9, 'T'), COMMAND("RANDOMISE", 0xF9, 'T'), FUNCTION("ARCSIN", 0xCA, 'A'),
    FUNCTION("ARCCOS", 0xCB, 'S'),   FUNCTION("ARCTAN", 0xCC, 'D'),
};

/* clang-format on */

const keyword *keyword_starting(const char *text, bool command)
{
    const keyword *longest = NULL;

    for (const keyword *token = keywords; token < keywords + COUNT_OF(keywords); token++) {
        if (*token->word == toupper((unsigned char)*text) &&
            (token->kind == KEYWORD_COMMAND) == command &&
            strncasecmp(text, token->word, strlen(token->word)) == 0 &&
            (!longest || strlen(token->word) > strlen(longest->word)))
            longest = token;
    }
    return longest;
}

const keyword *keyword_at(const char *text, bool command)
{
    const keyword *token = keyword_starting(text, command);
    const char *end = token ? text + strlen(token->word) : NULL;

    return end && isalpha((unsigned char)end[-1]) && isalpha((unsigned char)*end) ? NULL : token;
}

const keyword *keyword_with_code(unsigned code)
{
    for (const keyword *token = keywords; token < keywords + COUNT_OF(keywords); token++) {
        if (token->code == code)
            return token;
    }
    return NULL;
}
