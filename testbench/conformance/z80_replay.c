/* z80-replay FILE...: exit 0 if every case passes, 1 if one fails, 2 if a file is unusable. */
#include "testbench/conformance/replay.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void vector_file_reject(const vector_file *file, const char *cause)
{
    if (file->line_number)
        fprintf(stderr, "error: %s, line %ld: %s\n", file->name, file->line_number, cause);
    else
        fprintf(stderr, "error: %s: %s\n", file->name, cause);
    exit(2);
}

static void trim(char *line)
{
    const char *start = strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? line + 3 : line;
    start += strspn(start, " \t");
    size_t length = strlen(start);
    while (length && isspace((unsigned char)start[length - 1]))
        length--;
    memmove(line, start, length);
    line[length] = '\0';
}

bool vector_file_next(vector_file *file)
{
    while (gzgets(file->stream, file->line, sizeof file->line)) {
        file->line_number++;
        if (strlen(file->line) == sizeof file->line - 1)
            vector_file_reject(file, "the line is longer than 64 KiB");
        if ((file->line[0] & 0xFE) == 0xFE)
            vector_file_reject(file, "this is UTF-16; save it as ASCII or UTF-8");
        trim(file->line);
        if (file->line[0])
            return true;
    }
    int status = Z_OK;
    gzerror(file->stream, &status);
    if (status != Z_OK)
        vector_file_reject(file, status == Z_ERRNO ? strerror(errno) : "damaged or cut-off gzip");
    return false;
}

static void replay_file(const char *name, tally *cases)
{
    static vector_file file;

    file = (vector_file){.name = name, .stream = gzopen(name, "rb")};
    if (!file.stream)
        vector_file_reject(&file, strerror(errno));
    if (!vector_file_next(&file))
        vector_file_reject(&file, "the file has no cases");
    if (file.line[0] == '{')
        replay_single_steps(&file, cases);
    else
        replay_pins(&file, cases);
    gzclose(file.stream);
}

int main(int argc, char **argv)
{
    const bool help = argc == 2 && strcmp(argv[1], "--help") == 0;
    if (argc < 2 || help) {
        fputs("usage: z80-replay FILE...   (.pins or .jsonl, plain or gzipped)\n",
              help ? stdout : stderr);
        return help ? 0 : 2;
    }

    tally cases = {0};
    for (int i = 1; i < argc; i++)
        replay_file(argv[i], &cases);
    printf("%ld passed, %ld failed\n", cases.passed, cases.failed);
    return cases.failed ? 1 : 0;
}
