#include "sim/util/text.h"

#include "sim/util/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *next_field(char **rest, const char *separators)
{
    char *field = strsep(rest, separators);
    if (!field)
        return NULL;

    while (isspace((unsigned char)*field))
        field++;
    for (size_t length = strlen(field); length && isspace((unsigned char)field[length - 1]);)
        field[--length] = '\0';
    return field;
}

const char *skip_byte_order_mark(const char *text)
{
    return strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? text + 3 : text;
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

const char *file_name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *shell_quote(const char *text)
{
    bool plain = *text;
    for (const char *c = text; *c; c++)
        plain &= isalnum((unsigned char)*c) || strchr(c > text ? "_-+./,:=" : "_-+./,:", *c);
    if (plain)
        return format_text("%s", text);

    char *quoted = allocate(4 * strlen(text) + 3, 1);
    char *end = stpcpy(quoted, "'");
    for (const char *c = text; *c; c++)
        end = *c == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, c, 1);
    *end = '\'';
    return quoted;
}

void print_shell_words(FILE *out, const char *option, const char *value)
{
    char *word = shell_quote(value);
    fprintf(out, " %s %s", option, word);
    free(word);
}
