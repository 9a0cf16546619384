#include "sim/media/rom.h"

#include "sim/media/firmware.h"
#include "sim/util/input_file.h"
#include "sim/util/memory.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

/* Collections disagree about the edition numbers of the later two. */
const known_rom known_roms[] = {
    {0x4B1DD6EB, "Sinclair ZX81"},
    {0x522C37B8, "Sinclair ZX81, later variant"},
    {0xFCBBD617, "Sinclair ZX81, first edition (SQR bug)"},
};
const size_t known_rom_count = COUNT_OF(known_roms);

static void identify(rom_image *rom, const uint8_t *bytes, const char *path)
{
    memcpy(rom->bytes, bytes, ROM_BYTES);
    snprintf(rom->path, sizeof rom->path, "%s", path);
    rom->crc32 = (uint32_t)crc32_z(0, bytes, ROM_BYTES);
    rom->is_firmware = memcmp(bytes, firmware_rom, ROM_BYTES) == 0;
    rom->name = rom->is_firmware ? "zx81sim firmware" : "unknown ROM";
    for (size_t i = 0; i < known_rom_count; i++) {
        if (known_roms[i].crc32 == rom->crc32)
            rom->name = known_roms[i].name;
    }
}

bool rom_read(const char *path, rom_image *rom, zx_error *error)
{
    size_t size = 0;
    uint8_t *bytes = read_binary_file(path, "ROM", ROM_BYTES, &size, error);
    if (!bytes)
        return false;

    if (size == ROM_BYTES)
        identify(rom, bytes, path);
    free(bytes);
    return size == ROM_BYTES ||
           set_error(error, "ROM '%s' is cut off: it has %zu bytes of a ZX81's %d", path, size,
                     ROM_BYTES);
}

void rom_use_firmware(rom_image *rom)
{
    identify(rom, firmware_rom, "");
}

static char *data_folder(void)
{
    const char *data = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");

    return data && *data ? format_text("%s/zx81sim/roms", data)
                         : format_text("%s/.local/share/zx81sim/roms", home ? home : "~");
}

static bool has_checksum(const char *path, uint32_t crc32, rom_image *rom)
{
    struct stat status;
    zx_error ignored;

    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == ROM_BYTES &&
           rom_read(path, rom, &ignored) && rom->crc32 == crc32;
}

static bool search_folder(const char *folder, uint32_t crc32, rom_image *rom)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    bool found = false;

    for (int i = 0; i < count; i++) {
        char *path = format_text("%s/%s", folder, entries[i]->d_name);
        found = found || has_checksum(path, crc32, rom);
        free(path);
        free(entries[i]);
    }
    free((void *)entries);
    return found;
}

bool rom_find(uint32_t crc32, rom_image *rom)
{
    const char *variable = getenv("ZX81SIM_ROMS");
    char *places = format_text("%s", variable ? variable : "");
    char *data = data_folder();
    bool found = false;

    for (char *rest = places; rest && !found;) {
        const char *place = strsep(&rest, ":");
        found = has_checksum(place, crc32, rom) || search_folder(place, crc32, rom);
    }
    found = found || search_folder(data, crc32, rom);
    free(places);
    free(data);
    return found;
}

bool rom_find_original(rom_image *rom)
{
    for (size_t i = 0; i < known_rom_count; i++) {
        if (rom_find(known_roms[i].crc32, rom))
            return true;
    }
    return false;
}

char *rom_placement_advice(void)
{
    char *folder = data_folder();
    char *advice = format_text("put a dump of it in %s, or in a folder named by $ZX81SIM_ROMS, or "
                               "give --rom FILE",
                               folder);
    free(folder);
    return advice;
}
