#include "sim/cli/board_options.h"

#include "sim/cli/command.h"
#include "sim/util/text.h"

#include <strings.h>

enum {
    OPTION_MACHINE = 0x200,
    OPTION_RAM,
    OPTION_HZ,
    OPTION_ROM,
    OPTION_FIRMWARE,
    OPTION_MOD,
    OPTION_HCOUNT,
};

static const struct argp_option option_table[] = {
    {"machine", OPTION_MACHINE, "NAME", 0, "zx81", 0},
    {"ram", OPTION_RAM, "SIZE", 0, "1k, 2k or 16k (the default), static", 0},
    {"hz", OPTION_HZ, "50|60", 0, "the frame rate link; the default is 50", 0},
    {"rom", OPTION_ROM, "FILE", 0,
     "else an original ROM from $ZX81SIM_ROMS or ~/.local/share/zx81sim/roms, else the firmware",
     0},
    {"firmware", OPTION_FIRMWARE, NULL, 0, "use our own firmware, even if there is an original ROM",
     0},
    {"mod", OPTION_MOD, "NAME", 0, "change the board; see 'zx81sim list mods'", 0},
    {"hcount", OPTION_HCOUNT, "N", 0, "the ULA's line counter in the first T1 after reset", 0},
    {0},
};

static error_t parse_ram(const char *text, size_t *bytes)
{
    static const struct {
        const char *name;
        size_t bytes;
    } sizes[] = {{"1k", 1024}, {"2k", 2048}, {"16k", 16384}};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (strcasecmp(text, sizes[i].name) == 0) {
            *bytes = sizes[i].bytes;
            return 0;
        }
    }
    return reject_option("--ram takes 1k, 2k or 16k, not '%s'", text);
}

static error_t parse_option(int key, char *argument, struct argp_state *state)
{
    board_options *options = state->input;
    uint64_t number = 0;
    error_t status = 0;

    switch (key) {
    case OPTION_MACHINE:
        options->config.machine = argument;
        return 0;
    case OPTION_RAM:
        return parse_ram(argument, &options->config.ram_bytes);
    case OPTION_HZ:
        if (strcasecmp(argument, "50") != 0 && strcasecmp(argument, "60") != 0)
            return reject_option("--hz takes 50 or 60, not '%s'", argument);
        options->config.hz = argument[0] == '5' ? 50 : 60;
        return 0;
    case OPTION_ROM:
        options->rom_path = argument;
        return 0;
    case OPTION_FIRMWARE:
        options->use_firmware = true;
        return 0;
    case OPTION_MOD:
        return list_option(options->mods, &options->config.mod_count, MAX_MODS, "--mod", argument);
    case OPTION_HCOUNT:
        status = count_option("--hcount", argument, 0, 206, &number);
        options->config.hcount = (unsigned)number;
        return status;
    case ARGP_KEY_END:
        return options->rom_path && options->use_firmware
                   ? reject_option("--rom and --firmware each choose the ROM; give one of them")
                   : 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp board_argp = {.options = option_table, .parser = parse_option};

bool choose_rom(const board_options *options, rom_image *rom, zx_error *error)
{
    if (options->rom_path)
        return rom_read(options->rom_path, rom, error);
    if (options->use_firmware || !rom_find_original(rom))
        rom_use_firmware(rom);
    return true;
}

bench *create_bench(const board_options *options, const rom_image *rom, zx_error *error)
{
    zx_config config = options->config;

    config.rom = rom->bytes;
    config.rom_bytes = sizeof rom->bytes;
    config.mods = options->mods;
    return bench_create(&config, error);
}

void print_board_options(const board_options *options, FILE *out)
{
    const zx_config *config = &options->config;

    if (config->machine)
        print_shell_words(out, "--machine", config->machine);
    if (config->ram_bytes)
        fprintf(out, " --ram %zuk", config->ram_bytes / 1024);
    if (config->hz)
        fprintf(out, " --hz %u", config->hz);
    if (config->hcount)
        fprintf(out, " --hcount %u", config->hcount);
    if (options->rom_path)
        print_shell_words(out, "--rom", options->rom_path);
    if (options->use_firmware)
        fputs(" --firmware", out);
    for (size_t i = 0; i < config->mod_count; i++)
        print_shell_words(out, "--mod", options->mods[i]);
}
