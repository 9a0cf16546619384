/* `zx81sim list`. Each topic is a JSON array of rows, which is also printed as a table. */
#include "sim/bench/board_choice.h"
#include "sim/check/rule.h"
#include "sim/cli/command.h"
#include "sim/machine/faults.h"
#include "sim/trace/signal_set.h"

#include <inttypes.h>
#include <string.h>

static json_t *choices(const zx_choice *table)
{
    json_t *rows = json_array();
    for (; table->name; table++)
        json_array_append_new(
            rows, json_pack("{s:s, s:s}", "name", table->name, "meaning", table->meaning));
    return rows;
}

static json_t *list_machines(void)
{
    return choices(zx_machine_choices);
}

static json_t *list_mods(void)
{
    return choices(zx_mod_choices);
}

static json_t *list_nets(void)
{
    json_t *rows = json_array();

    for (const net_name *net = net_names; net < net_names + NET_COUNT; net++)
        json_array_append_new(rows, json_pack("{s:s, s:i, s:s}", "name", net->name, "bits",
                                              net->bits, "meaning", net->meaning));
    return rows;
}

static json_t *list_signals(void)
{
    json_t *rows = json_array();
    rom_image rom;
    zx_error error;

    rom_use_firmware(&rom);
    bench *desk = create_bench(&(board_choice){0}, &rom, &error);
    signal_set set = signal_set_all(desk->machine);
    for (size_t i = 0; i < set.count; i++) {
        const zx_signal *signal = &set.members[i].signal;
        json_t *bits = signal_is_text(&set.members[i]) ? json_null() : json_integer(signal->bits);
        json_array_append_new(rows, json_pack("{s:s, s:o, s:s}", "name", signal->name, "bits", bits,
                                              "meaning", signal->meaning));
    }
    signal_set_free(&set);
    bench_destroy(desk);
    return rows;
}

static json_t *list_rules(void)
{
    json_t *rows = json_array();

    for (const rule *next = rules; next < rules + RULE_COUNT; next++)
        json_array_append_new(rows,
                              json_pack("{s:s, s:s, s:s}", "name", next->name, "severity",
                                        severity_name(next->worst), "meaning", next->meaning));
    return rows;
}

static json_t *list_roms(void)
{
    json_t *rows = json_array();
    rom_image rom;

    for (size_t i = 0; i < known_rom_count; i++) {
        const known_rom *known = &known_roms[i];
        const bool found = rom_find(known->crc32, &rom);
        json_array_append_new(rows, json_pack("{s:s, s:o, s:o}", "name", known->name, "crc32",
                                              json_sprintf("%08" PRIX32, known->crc32), "path",
                                              json_text(found ? rom.path : NULL)));
    }
    return rows;
}

static const struct topic {
    const char *name;
    json_t *(*rows)(void);
    int widths[2];      /* of all columns but the last */
    const char *absent; /* what null means in a table */
} topics[] = {
    {"machines", list_machines, {8}, ""}, {"mods", list_mods, {16}, ""},
    {"nets", list_nets, {12, 2}, ""},     {"signals", list_signals, {18, 4}, "text"},
    {"rules", list_rules, {18, 7}, ""},   {"roms", list_roms, {38, 8}, "not found"},
};

static void print_row(const struct topic *topic, json_t *row)
{
    const char *key = NULL;
    json_t *cell = NULL;
    size_t column = 0;

    json_object_foreach (row, key, cell) {
        const int width = column + 1 < json_object_size(row) ? topic->widths[column] : 0;
        if (json_is_integer(cell))
            printf("  %-*lld", width, json_integer_value(cell));
        else
            printf("  %-*s", width, json_is_null(cell) ? topic->absent : json_string_value(cell));
        column++;
    }
    putchar('\n');
}

static void print_table(const struct topic *topic, const json_t *rows)
{
    printf("%s:\n", topic->name);
    for (size_t i = 0; i < json_array_size(rows); i++)
        print_row(topic, json_array_get(rows, i));
}

typedef struct list_options {
    const struct topic *only;
    bool json;
} list_options;

enum {
    OPTION_JSON = 0x100
};

static error_t parse_option(int key, char *argument, struct argp_state *state)
{
    list_options *options = state->input;

    if (key == OPTION_JSON) {
        options->json = true;
        return 0;
    }
    if (key != ARGP_KEY_ARG)
        return ARGP_ERR_UNKNOWN;
    for (size_t i = 0; i < COUNT_OF(topics) && !options->only; i++) {
        if (strcmp(argument, topics[i].name) == 0) {
            options->only = &topics[i];
            return 0;
        }
    }
    return reject_option(
        "list takes one of machines, mods, nets, signals, rules and roms, not '%s'", argument);
}

int list_command(int argc, char **argv)
{
    static const struct argp_option option_table[] = {
        {"json", OPTION_JSON, NULL, 0, "print the result as JSON", 0},
        {0},
    };
    static const struct argp parser = {
        .options = option_table,
        .parser = parse_option,
        .args_doc = "[machines|mods|nets|signals|rules|roms]",
        .doc = "List what there is to choose from.\vExample:\n  zx81sim list signals",
    };
    list_options options = {0};
    if (!parse_options(&parser, argc, argv, &options))
        return EXIT_COULD_NOT;

    json_t *result = json_object();
    for (const struct topic *topic = topics; topic < topics + COUNT_OF(topics); topic++) {
        if (options.only && options.only != topic)
            continue;
        json_t *rows = topic->rows();
        if (!options.json)
            print_table(topic, rows);
        json_object_set_new(result, topic->name, rows);
    }
    if (options.json)
        print_json(result);
    else
        json_decref(result);
    return EXIT_FINE;
}
