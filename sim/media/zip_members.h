#ifndef SIM_ZIP_MEMBERS_H
#define SIM_ZIP_MEMBERS_H

#include "sim/util/error.h"

bool is_zip(const uint8_t *bytes, size_t size);

typedef bool (*member_visitor)(void *context, const char *name, const uint8_t *bytes, size_t size,
                               zx_error *error);

/* In the archive's order, without folders, empty files and what macOS adds. `path` is for messages.
 */
bool zip_each_member(const char *path, const uint8_t *bytes, size_t size, member_visitor visit,
                     void *context, zx_error *error);

#endif
