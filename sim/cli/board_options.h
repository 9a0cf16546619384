/* The options that choose the board and its ROM, the same in every command. */
#ifndef SIM_BOARD_OPTIONS_H
#define SIM_BOARD_OPTIONS_H

#include "sim/bench/bench.h"
#include "sim/media/rom.h"

#include <argp.h>

enum {
    MAX_MODS = 32
};

typedef struct board_options {
    zx_config config;
    const char *mods[MAX_MODS];
    const char *rom_path;
    bool use_firmware;
} board_options;

/* Its input is a zeroed board_options. */
extern const struct argp board_argp;

/* --rom, else an original ROM from the usual folders, else the firmware. */
bool choose_rom(const board_options *options, rom_image *rom, zx_error *error);

bench *create_bench(const board_options *options, const rom_image *rom, zx_error *error);

/* The options again, for a shell, each after a space. */
void print_board_options(const board_options *options, FILE *out);

#endif
