#include "sim/bench/loader.h"

#include "sim/keyboard/typist.h"
#include "sim/media/system_variables.h"

enum {
    /* The ROM counts clocks, so with another crystal its second is still this many edges. */
    SECOND = 6500000,
    PATIENCE_SECONDS = 10,
    LOOKS_PER_SECOND = 3,
    /* Only a loop that listens to the tape reads the port so often within a frame. */
    TAPE_LOOP_READS = 256,
    /* Two return addresses, a saved register and the end mark of the GOSUB stack. */
    LOAD_STACK_BYTES = 8,

    PULSE_MICROSECONDS = 150,
    GAP_MICROSECONDS = 1300,
    PULSES_FOR_0 = 4,
    PULSES_FOR_1 = 9,
    SHORTEST_NAME = 0x80,
    E_LINE_HIGH = SYSVAR_E_LINE + 1,
    STUB_END = SYSVAR_E_LINE + 2,
};

static bool wait_for(bench *desk, bench_watcher watcher, void *context)
{
    return bench_watch(desk, (uint64_t)PATIENCE_SECONDS * SECOND, watcher, context);
}

typedef struct load_command {
    typist hands;
    zx_machine *machine;
} load_command;

static bool type_command(void *context, const moment *now)
{
    load_command *command = context;

    typist_watch(&command->hands, now, command->machine);
    return !typist_is_done(&command->hands);
}

static bool watch_to_end_of_frame(void *context, const moment *now)
{
    keyboard_activity_watch(context, now->sample);
    return !now->ends_frame;
}

static bool is_editing(const keyboard_activity *seen)
{
    return keyboard_listener(seen, seen) == LISTENER_EDITOR;
}

static bool is_in_tape_loop(const keyboard_activity *seen)
{
    return seen->port_reads >= TAPE_LOOP_READS;
}

/* Looks at one frame now and then, which is much quicker than watching them all. */
static bool look_out_for(bench *desk, bool (*sign)(const keyboard_activity *))
{
    for (int look = 0; look < PATIENCE_SECONDS * LOOKS_PER_SECOND; look++) {
        keyboard_activity part = {0};
        keyboard_activity whole = {0};

        bench_run(desk, SECOND / LOOKS_PER_SECOND);
        wait_for(desk, watch_to_end_of_frame, &part);
        wait_for(desk, watch_to_end_of_frame, &whole);
        if (sign(&whole))
            return true;
    }
    return false;
}

static bool start_loading(bench *desk, zx_error *error)
{
    key_script script;
    const bool parsed = key_script_parse("LOAD \"\"\n", &script, error);
    load_command command = {typist_start(&script), desk->machine};

    const bool loading = parsed && look_out_for(desk, is_editing) &&
                         wait_for(desk, type_command, &command) &&
                         look_out_for(desk, is_in_tape_loop);
    key_script_free(&script);
    return loading;
}

static void hold_ear(bench *desk, bool level, uint64_t microseconds)
{
    zx_machine_set_ear(desk->machine, level);
    bench_run(desk, microseconds * SECOND / 1000000);
}

/* The silence comes before each bit, so the ROM is still timing the last when this returns. */
static void play_byte(bench *desk, unsigned byte)
{
    for (unsigned bit = 0x80; bit; bit >>= 1) {
        hold_ear(desk, false, GAP_MICROSECONDS);
        for (int pulse = byte & bit ? PULSES_FOR_1 : PULSES_FOR_0; pulse > 0; pulse--) {
            hold_ear(desk, true, PULSE_MICROSECONDS);
            hold_ear(desk, false, PULSE_MICROSECONDS);
        }
    }
}

static void play_stub(bench *desk, const program *image)
{
    play_byte(desk, SHORTEST_NAME);
    for (unsigned address = SYSVAR_VERSN; address < SYSVAR_E_LINE; address++)
        play_byte(desk, image->image[address - SYSVAR_VERSN]);
    play_byte(desk, STUB_END & 0xFF);
    play_byte(desk, STUB_END >> 8);
}

/* LOAD stores the stub's last byte, then reads it back as part of E_LINE, and is done. */
static bool await_end_check(void *context, const moment *now)
{
    bool *stored = context;
    const zx_sample *sample = now->sample;

    if (sample->bus.address.a != E_LINE_HIGH || sample->t_state != 3 || sample->bus.control.clk)
        return true;
    *stored |= sample->cycle == ZX_CYCLE_WRITE;
    return !(*stored && sample->cycle == ZX_CYCLE_READ);
}

static uint16_t peek_word(const zx_machine *machine, uint16_t address)
{
    return (uint16_t)(zx_machine_peek(machine, address) |
                      zx_machine_peek(machine, (uint16_t)(address + 1)) << 8);
}

/* A line starts with its number, high byte first. 40 or more there ends the program. */
static autostart find_autostart(const zx_machine *machine)
{
    const unsigned word = peek_word(machine, peek_word(machine, SYSVAR_NXTLIN));
    const unsigned line = (word & 0xFF) << 8 | word >> 8;
    return (autostart){.starts = line < 0x4000, .line = line};
}

static bool refuse_rom(const program *image, zx_error *error)
{
    return set_error(error,
                     "cannot load '%s': this ROM does not answer LOAD \"\" as Sinclair BASIC does",
                     image->path);
}

void place_program(bench *desk, const program *image)
{
    for (size_t i = 0; i < image->size; i++)
        zx_machine_poke(desk->machine, (uint16_t)(SYSVAR_VERSN + i), image->image[i]);
    bench_set_origin(desk);
}

bool load_program(bench *desk, const program *image, autostart *start, zx_error *error)
{
    if (!start_loading(desk, error))
        return refuse_rom(image, error);

    const long room =
        (long)peek_word(desk->machine, SYSVAR_RAMTOP) - LOAD_STACK_BYTES - SYSVAR_VERSN;
    if ((long)image->size > room)
        return set_error(
            error,
            "program '%s' is too large: it has %zu bytes, and this RAM (--ram) has room for %ld",
            image->path, image->size, room);

    bool stored = false;
    play_stub(desk, image);
    if (!wait_for(desk, await_end_check, &stored))
        return refuse_rom(image, error);

    place_program(desk, image);
    *start = find_autostart(desk->machine);
    return true;
}
