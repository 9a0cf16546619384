/* Names for addresses, from an assembler's symbol file. Start from a zeroed table. */
#ifndef SIM_SYMBOLS_H
#define SIM_SYMBOLS_H

#include "sim/util/error.h"

typedef struct symbol {
    char *name;
    uint16_t address;
} symbol;

typedef struct symbol_table {
    symbol *entries;
    size_t count;
} symbol_table;

bool symbols_read(symbol_table *table, const char *path, zx_error *error);

/* `origin` names the text in messages. */
bool symbols_parse(symbol_table *table, const char *text, const char *origin, zx_error *error);

/* Prefers an exact match to one that differs in case. NULL if there is neither. */
const symbol *symbols_find(const symbol_table *table, const char *name);

void symbols_free(symbol_table *table);

#endif
