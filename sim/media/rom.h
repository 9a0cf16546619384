/* Which ROM goes in the socket. */
#ifndef SIM_ROM_H
#define SIM_ROM_H

#include "sim/util/error.h"

#include <limits.h>

enum {
    ROM_BYTES = 8192,
    ROM_FONT_ADDRESS = 0x1E00,
};

typedef struct rom_image {
    uint8_t bytes[ROM_BYTES];
    uint32_t crc32;
    const char *name;
    bool is_firmware;
    char path[PATH_MAX]; /* empty for the built-in firmware */
} rom_image;

typedef struct known_rom {
    uint32_t crc32;
    const char *name;
} known_rom;

/* The original ROMs, the most preferred first. */
extern const known_rom known_roms[];
extern const size_t known_rom_count;

bool rom_read(const char *path, rom_image *rom, zx_error *error);
void rom_use_firmware(rom_image *rom);

/* Looks through the folders in $ZX81SIM_ROMS, then the user's data folder, for that checksum. */
bool rom_find(uint32_t crc32, rom_image *rom);
bool rom_find_original(rom_image *rom);

/* A clause that tells the user where to put an original ROM. The caller frees it. */
char *rom_placement_advice(void);

#endif
