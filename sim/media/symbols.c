#include "sim/media/symbols.h"

#include "sim/util/input_file.h"
#include "sim/util/memory.h"
#include "sim/util/number.h"
#include "sim/util/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_FILE_BYTES = 4 << 20,
    MAX_WORDS = 4,
};

static void add(symbol_table *table, const char *name, uint64_t value)
{
    /* A constant too large for an address is no use here. */
    if (value > UINT16_MAX)
        return;
    const size_t length = strlen(name);
    if ((table->count & (table->count - 1)) == 0)
        table->entries = reallocate(table->entries, 2 * table->count, sizeof *table->entries);
    table->entries[table->count++] = (symbol){
        format_text("%.*s", (int)(length - (name[length - 1] == ':')), name), (uint16_t)value};
}

/* pasmo "name EQU 04082H", sjasmplus "name: EQU 0x00004082", z88dk "name = $4082 ; ..." and
 * EightyOne "4082 NAME". */
static bool parse_line(symbol_table *table, char *line)
{
    char *word[MAX_WORDS];
    size_t count = 0;
    char *rest = NULL;

    line[strcspn(line, ";")] = '\0';
    for (char *next = strtok_r(line, " \t", &rest); next && count < MAX_WORDS;
         next = strtok_r(NULL, " \t", &rest))
        word[count++] = next;

    uint64_t value = 0;
    uint16_t address = 0;
    if (count == 3 && (strcasecmp(word[1], "EQU") == 0 || strcmp(word[1], "=") == 0) &&
        parse_count(word[2], UINT32_MAX, &value))
        add(table, word[0], value);
    else if (count == 2 && parse_address(word[0], &address))
        add(table, word[1], address);
    else
        return count == 0;
    return true;
}

bool symbols_parse(symbol_table *table, const char *text, const char *origin, zx_error *error)
{
    char *copy = format_text("%s", text);
    char *rest = copy;
    bool valid = true;

    for (unsigned line = 1; rest && valid; line++) {
        valid = parse_line(table, next_field(&rest, "\n")) ||
                set_error(error,
                          "symbol file '%s', line %u: expected \"name EQU 04082H\", "
                          "\"name = $4082\" or \"4082 name\"",
                          origin, line);
    }
    free(copy);
    return valid;
}

bool symbols_read(symbol_table *table, const char *path, zx_error *error)
{
    char *text = read_text_file(path, "symbol file", MAX_FILE_BYTES, error);
    const bool valid = text && symbols_parse(table, text, path, error);
    free(text);
    return valid;
}

const symbol *symbols_find(const symbol_table *table, const char *name)
{
    const symbol *other_case = NULL;

    for (size_t i = 0; i < table->count; i++) {
        if (strcmp(table->entries[i].name, name) == 0)
            return &table->entries[i];
        if (!other_case && strcasecmp(table->entries[i].name, name) == 0)
            other_case = &table->entries[i];
    }
    return other_case;
}

void symbols_free(symbol_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->entries[i].name);
    free(table->entries);
    *table = (symbol_table){0};
}
