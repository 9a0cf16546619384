#include "sim/media/program.h"

#include "sim/media/system_variables.h"
#include "sim/util/input_file.h"
#include "sim/util/text.h"

#include <stdlib.h>

enum {
    MAX_FILE_BYTES = 0x10000 - SYSVAR_VERSN,
    /* The system variables that BASIC needs in order to go on after LOAD. */
    MIN_IMAGE_BYTES = SYSVAR_CDFLAG + 1 - SYSVAR_VERSN,
};

static bool check_format(const char *path, zx_error *error)
{
    static const char *const others[] = {".o",   ".80",  ".p81", ".t81", ".tzx", ".z81",
                                         ".img", ".wav", ".zip", ".bas", ".txt"};

    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (has_extension(path, others[i]))
            return set_error(error,
                             "program '%s' is a %s file; only .p and .81 files can be loaded", path,
                             others[i]);
    }
    return true;
}

static bool measure(program *result, size_t file_size, zx_error *error)
{
    if (file_size < MIN_IMAGE_BYTES)
        return set_error(error,
                         "program '%s' is cut off: its %zu bytes end within the system variables",
                         result->path, file_size);

    const uint8_t *e_line = result->image + (SYSVAR_E_LINE - SYSVAR_VERSN);
    const unsigned end = e_line[0] | (unsigned)e_line[1] << 8;
    if (end < SYSVAR_VERSN + MIN_IMAGE_BYTES)
        return set_error(error, "program '%s' is not a .p file: it claims to end at address %04X",
                         result->path, end);

    result->size = end - SYSVAR_VERSN;
    if (result->size > file_size)
        return set_error(error,
                         "program '%s' is cut off, or not a .p file: it has %zu bytes of %zu",
                         result->path, file_size, result->size);
    return true;
}

bool program_read(const char *path, program *result, zx_error *error)
{
    size_t file_size = 0;

    *result = (program){.path = path};
    if (!check_format(path, error))
        return false;
    result->image = read_binary_file(path, "program", MAX_FILE_BYTES, &file_size, error);
    return result->image && measure(result, file_size, error);
}

void program_free(program *loaded)
{
    free(loaded->image);
    loaded->image = NULL;
}
