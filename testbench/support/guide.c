#include "testbench/support/guide.h"

#include "sim/util/memory.h"
#include "testbench/support/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INDENT "    "
#define PROMPT INDENT "$ "

static const outcome *run_shown(const char *command, bool shows_error)
{
    char *script =
        format_text("zx81sim() { '%s' \"$@\"; }; "
                    "gtkwave() { xvfb-run -a gtkwave --exit \"$@\" || exit 2; }; %s 2>&1",
                    ZX81SIM, command);
    const outcome *result = EXECUTE("sh", "-c", script);

    free(script);
    if (result->status < 0 || result->status > (shows_error ? 2 : 1))
        fail_msg("%s: %s", command, result->out);
    return result;
}

void follow_guide(const char *path, size_t commands)
{
    static char guide[1 << 14];
    const outcome *result = NULL;
    char name[64] = "";

    read_file(path, guide, sizeof guide);
    for (char *rest = guide; rest;) {
        char *line = strsep(&rest, "\n");
        if (strncmp(line, "```", 3) == 0 && line[3]) {
            char *end = strstr(rest, "```");
            write_file(name, rest, (size_t)(end - rest));
            rest = end + 3;
        } else if (strncmp(line, PROMPT, strlen(PROMPT)) == 0) {
            result =
                run_shown(line + strlen(PROMPT), rest && strstr(rest, INDENT "error:") == rest);
            commands--;
        } else if (result && strncmp(line, INDENT, strlen(INDENT)) == 0) {
            char *cut = strstr(line, " ...");
            if (cut)
                *cut = '\0';
            expect_contains(result->out, line + strlen(INDENT));
        } else {
            result = NULL;
            sscanf(strchrnul(line, '`'), "`%63[^`]", name);
        }
    }
    assert_int_equal(commands, 0);
}
