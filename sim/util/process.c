#include "sim/util/process.h"

#include "sim/util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_OUTPUT_BYTES = 1 << 20,
    EXIT_SIGNALLED = 128,
};

static void read_to_end(int descriptor, char *output)
{
    char discarded[4096];

    for (size_t size = 0;;) {
        const bool has_room = size < MAX_OUTPUT_BYTES;
        const ssize_t count = read(descriptor, has_room ? output + size : discarded,
                                   has_room ? MAX_OUTPUT_BYTES - size : sizeof discarded);
        if (count == 0 || (count < 0 && errno != EINTR))
            return;
        size += has_room && count > 0 ? (size_t)count : 0;
    }
}

int run_process(const char *const *arguments, const char *folder, char **output)
{
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int ends[2];
    int status = 0;

    *output = allocate(MAX_OUTPUT_BYTES + 1, 1);
    if (pipe2(ends, O_CLOEXEC) != 0)
        return PROCESS_NOT_STARTED;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    if (folder)
        posix_spawn_file_actions_addchdir_np(&actions, folder);
    const int failure =
        posix_spawnp(&child, *arguments, &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (!failure)
        read_to_end(ends[0], *output);
    close(ends[0]);
    if (failure) {
        errno = failure;
        return PROCESS_NOT_STARTED;
    }

    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNALLED + WTERMSIG(status);
}

bool start_process(const char *const *arguments)
{
    posix_spawn_file_actions_t actions;
    pid_t child = 0;

    posix_spawn_file_actions_init(&actions);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    const int failure =
        posix_spawnp(&child, *arguments, &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    errno = failure;
    return !failure;
}
