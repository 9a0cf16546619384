#include "sim/qualify/behaviours.h"

#include "sim/media/symbols.h"
#include "sim/qualify/exercise_files.h"
#include "sim/util/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    ULA = 1 << ULA_SOCKET,
    CPU = 1 << CPU_SOCKET,
    BOTH = ULA | CPU,
    /* The operand of the JP after reset. */
    START_VECTOR = 4,
    FIRMWARE_EDGES = 26 * 2 * 64170,
};

#define DIAGONAL (ZX_KEY(0, 0) | ZX_KEY(1, 1) | ZX_KEY(2, 2) | ZX_KEY(3, 3) | ZX_KEY(4, 4))

/* clang-format off */
const behaviour behaviours[] = {
    {"clock",           "CPU clocks in 400 of the oscillator",           ULA,  "idle",          .observe = observe_clock},
    {"reset",           "the first fetch",                               CPU,  "",              .observe = observe_first_fetch},
    {"transfers",       "on the bus",                                    CPU,  "transfers",     .observe = observe_transfers},
    {"lengths",         "T from each M1 to the next",                    CPU,  "lengths",       .observe = observe_lengths},
    {"refresh",         "I:R in T4",                                     CPU,  "refresh",       .observe = observe_refresh},
    {"halt",            "after HALT",                                    CPU,  "halt_alone",    .observe = observe_halt},
    {"nmi-response",    "without its waits, it takes",                   CPU,  "nmi_on",        .observe = observe_nmi_response},
    {"line-counter",    "from one HSYNC to the next",                    ULA,  "idle",          .observe = observe_line},
    {"free-running",    "a VSYNC moves HSYNC by",                        ULA,  "long_vsync",    .observe = observe_phase},
    {"counter-reset",   "from the end of an acknowledge to /NMI",        BOTH, "acknowledge",   .observe = observe_counter_reset},
    {"hsync",           "the pulse",                                     ULA,  "nmi_on",        .observe = observe_hsync},
    {"nmi",             "/NMI is low for",                               ULA,  "nmi_on",        .observe = observe_nmi},
    {"generator",       "NMIs after",                                    ULA,  "generator",     .observe = observe_generator},
    {"wait",            "from /NMI to its routine, out of four HALTs",   BOTH, "halts",         .observe = observe_wait},
    {"int",             "the response to A6",                            BOTH, "interrupt",     .observe = observe_interrupt},
    {"vsync",           "sync after",                                    ULA,  "vsync",         .observe = observe_vsync},
    {"row-counter",     "line by line, then in a VSYNC and after it",    ULA,  "rows",          .observe = observe_rows},
    {"forced-nop",      "after /M1 falls",                               BOTH, "one_character", .observe = observe_forced_nop},
    {"nop-conditions",  "a NOP with A15 low, D6 high or /HALT low",      BOTH, "no_character",  .observe = observe_ula_on_bus},
    {"pattern-address", "at the ROM, for two characters and an opcode",  BOTH, "pattern",       .observe = observe_pattern_addresses},
    {"rom-select",      "/ROMCS is",                                     ULA,  "selects",       .observe = observe_rom_select},
    {"ram-select",      "/RAMCS is",                                     ULA,  "selects",       .observe = observe_ram_select},
    {"port-fe",         "idle, it reads",                                ULA,  "port",          .observe = observe_port},
    {"link-60-hz",      "with the link, it reads",                       ULA,  "port",          .observe = observe_port, .at_60_hz = true},
    {"undriven-bus",    "the ULA drives data in other cycles",           ULA,  "quiet_bus",     .observe = observe_ula_on_bus},
    {"text",            "pixels, on two lines",                          BOTH, "text",          .observe = observe_pixels},
    {"inverse",         "pixels, with bit 7 in the middle two codes",    ULA,  "inverse",       .observe = observe_pixels},
    {"pseudo-hires",    "pixels, on three lines with a short pulse",     BOTH, "pseudo",        .observe = observe_pixels},
    {"wrx",             "pixels, from RAM at I:R",                       BOTH, "wrx",           .observe = observe_pixels},
    {"keyboard",        "five keys, each in its own row and column",     ULA,  "keyboard",      .observe = observe_keys, .keys = DIAGONAL},
    {"tape-in",         "during a pulse, port FE reads",                 ULA,  "port",          .observe = observe_port, .ear = true},
    {"tape-out",        "SAVE's pulse",                                  ULA,  "save",          .observe = observe_save_pulse},
    {"frame",           "with the firmware",                             ULA,  NULL,            .observe = NULL},
};
/* clang-format on */

const size_t behaviour_count = COUNT_OF(behaviours);

/* Gives the address from which to watch. */
static uint16_t choose_exercise(const char *name, rom_image *rom)
{
    symbol_table labels = {0};
    char *mark = format_text("%s_here", name);

    symbols_parse(&labels, (const char *)exercise_symbols, "exercises", &(zx_error){""});
    const symbol *start = symbols_find(&labels, *name ? name : "idle");
    const symbol *watched = symbols_find(&labels, mark) ? symbols_find(&labels, mark) : start;
    const uint16_t address = watched->address;

    memcpy(rom->bytes, exercise_rom, sizeof rom->bytes);
    rom->bytes[START_VECTOR] = (uint8_t)start->address;
    rom->bytes[START_VECTOR + 1] = (uint8_t)(start->address >> 8);
    symbols_free(&labels);
    free(mark);
    return address;
}

typedef struct logger {
    recorder *trace;
    size_t count;
    zx_sample samples[EXERCISE_EDGES];
} logger;

static bool keep_sample(void *context, const moment *now)
{
    logger *log = context;

    if (log->trace && !log->count)
        recorder_trigger(log->trace, now->edge);
    log->samples[log->count++] = *now->sample;
    if (log->trace)
        recorder_add(log->trace, now);
    return true;
}

static void observe_log(const behaviour *test, const logger *log, uint16_t watched,
                        observation *seen)
{
    const int last = EXERCISE_EDGES - SPARE_EDGES;
    const bool starts_at_reset = !*test->exercise || test->observe == observe_clock;
    int first = 0;

    while (!starts_at_reset && first < last / 2 &&
           (log->samples[first].bus.control.m1_n || log->samples[first].bus.address.a != watched))
        first++;
    if (first < last / 2)
        test->observe((pin_log){log->samples + first, last - first}, seen);
    else
        snprintf(seen->value, sizeof seen->value, "the CPU does not get that far");
}

static void observe_frame(const bench *desk, observation *seen)
{
    const tv_frame *frame = tv_last_frame(&desk->tv);

    if (frame && frame->locked)
        snprintf(seen->value, sizeof seen->value, "%u lines, %u T", frame->lines,
                 frame->duration / 2);
}

bool observe_behaviour(const behaviour *test, const board_choice *board, recorder *trace,
                       observation *seen, zx_error *error)
{
    /* From there, every exercise has set itself up before the first HSYNC. */
    board_choice own = {
        .values = {[SETTING_HCOUNT] = {"60"}, [SETTING_HZ] = {test->at_60_hz ? "60" : "50"}},
        .counts[SETTING_SOCKET] = board->counts[SETTING_SOCKET],
        .shows_internals = board->shows_internals};
    rom_image rom;

    memcpy(own.values[SETTING_SOCKET], board->values[SETTING_SOCKET], sizeof *own.values);
    rom_use_firmware(&rom);
    const uint16_t watched = test->exercise ? choose_exercise(test->exercise, &rom) : 0;
    bench *desk = create_bench(&own, &rom, error);
    if (!desk)
        return false;

    logger *log = allocate(1, sizeof *log);
    *seen = (observation){0};
    log->trace = trace;
    zx_machine_set_keys(desk->machine, test->keys);
    zx_machine_set_ear(desk->machine, test->ear);
    bench_run(desk, test->exercise ? 0 : FIRMWARE_EDGES);
    bench_watch(desk, EXERCISE_EDGES, keep_sample, log);
    if (test->exercise)
        observe_log(test, log, watched, seen);
    else
        observe_frame(desk, seen);
    if (!*seen->value)
        snprintf(seen->value, sizeof seen->value, "none");

    const bool is_sound = bench_is_sound(desk, error);
    free(log);
    bench_destroy(desk);
    return is_sound;
}
