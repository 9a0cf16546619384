#include "sim/util/output_file.h"

#include "sim/util/memory.h"
#include "sim/util/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

bool output_fail(const output_file *file, int cause, zx_error *error)
{
    return set_error(error, "cannot write '%s': %s", file->path, strerror(cause));
}

/* The name depends on the target's, so two outputs with one target collide here. */
static char *temporary_name(const char *target)
{
    const char *name = file_name_of(target);
    return format_text("%.*s.zx81sim-%ld-%08lx.part", (int)(name - target), target, (long)getpid(),
                       crc32_z(0, (const Bytef *)name, strlen(name)));
}

static bool open_temporary(output_file *file, const struct stat *existing, zx_error *error)
{
    char *temporary = temporary_name(file->target);

    file->stream = fopen(temporary, "wbx");
    if (!file->stream) {
        const int cause = errno;
        free(temporary);
        return cause == EEXIST ? set_error(error, "two outputs would both go to '%s'", file->path)
                               : output_fail(file, cause, error);
    }
    file->temporary = temporary;
    if (existing)
        fchmod(fileno(file->stream), existing->st_mode & ACCESSPERMS);
    return true;
}

bool output_open(output_file *file, const char *path, zx_error *error)
{
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    const int cause = errno;

    *file = (output_file){.path = format_text("%s", path)};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        file->stream = fdopen(dup(STDOUT_FILENO), "wb");
        return file->stream || output_fail(file, errno, error);
    }
    if (!exists && (cause != ENOENT || !*file_name_of(path)))
        return output_fail(file, cause, error);
    if (exists && !S_ISREG(existing.st_mode)) {
        file->stream = fopen(path, "wb");
        return file->stream || output_fail(file, errno, error);
    }

    file->target = exists ? realpath(path, NULL) : format_text("%s", path);
    if (!file->target || (exists && access(path, W_OK) != 0))
        return output_fail(file, errno, error);
    return open_temporary(file, exists ? &existing : NULL, error);
}

bool output_close(output_file *file, zx_error *error)
{
    if (!file->stream)
        return true;

    const bool written = !ferror(file->stream);
    const bool closed = fclose(file->stream) == 0;
    file->stream = NULL;
    return (written && closed) || output_fail(file, errno, error);
}

bool output_hand_over(output_file *file, const char *format, zx_error *error)
{
    return file->temporary ? output_close(file, error)
                           : set_error(error, "cannot write '%s': %s needs an ordinary file",
                                       file->path, format);
}

static bool put_in_place(output_file *file, zx_error *error)
{
    if (file->temporary && rename(file->temporary, file->target) != 0)
        return output_fail(file, errno, error);
    free(file->temporary);
    file->temporary = NULL;
    return true;
}

bool outputs_commit(output_file *files, size_t count, zx_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!output_close(&files[i], error))
            return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (!put_in_place(&files[i], error))
            return false;
    }
    return true;
}

void output_release(output_file *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    free(file->path);
    free(file->target);
    free(file->temporary);
    *file = (output_file){0};
}

FILE *open_scratch_file(zx_error *error)
{
    const char *variable = getenv("TMPDIR");
    const char *folder = variable && *variable ? variable : "/tmp";
    char *path = format_text("%s/zx81sim-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");

    if (!file)
        set_error(error, "cannot make a temporary file in '%s': %s", folder, strerror(errno));
    if (descriptor >= 0)
        unlink(path);
    free(path);
    return file;
}

bool is_same_file(const char *one, const char *other)
{
    struct stat first;
    struct stat second;

    return one && other && stat(one, &first) == 0 && stat(other, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
