/* Runs each command that a guide shows after "$ ", and looks for each line shown below it. */
#include "sim/util/memory.h"
#include "testbench/support/verilog.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INDENT "    "
#define PROMPT INDENT "$ "

static const outcome *run_shown(const char *command, bool shows_error)
{
    char *script = format_text("zx81sim() { '%s' \"$@\"; }; %s 2>&1", ZX81SIM, command);
    const outcome *result = EXECUTE("sh", "-c", script);

    free(script);
    if (result->status < 0 || result->status > (shows_error ? 2 : 1))
        fail_msg("%s: %s", command, result->out);
    return result;
}

/* A fenced block is saved under the name that the guide last put in backquotes. */
static void follow(const char *path, size_t commands)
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
            expect_contains(result->out, line + strlen(INDENT));
        } else {
            result = NULL;
            sscanf(strchrnul(line, '`'), "`%63[^`]", name);
        }
    }
    assert_int_equal(commands, 0);
}

TEST(checking_a_modification)
{
    follow(SOURCE_DIR "/docs/mod-guide.md", 5);
}

TEST(testing_your_own_ula)
{
    write_edited(OUR_ULA, "my_ula.v",
                 ARGUMENTS("module zx81_ula", "module my_ula", "input  wire       halt_n,",
                           "input wire stopped,", "a15 && halt_n", "a15 && !stopped", "= 207",
                           "= 208"));
    follow(SOURCE_DIR "/docs/ula-guide.md", 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(checking_a_modification),
        cmocka_unit_test(testing_your_own_ula),
    };

    require_verilator();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
