/* What `zx81sim run` prints. */
#include "sim/cli/command.h"
#include "sim/cli/run_job.h"
#include "sim/tv/screen_text.h"
#include "sim/util/memory.h"
#include "sim/util/text.h"

#include <inttypes.h>
#include <stdlib.h>

static void note_trace(const run_job *job)
{
    const run_outputs *outputs = &job->outputs;

    if (!outputs->files[OUTPUT_TRACE].path) {
        note("no trace was written, because --from had not happened yet");
        return;
    }
    if (!outputs->files[OUTPUT_LAYOUT].path)
        note("'%s' was saved from GTKWave, so it is kept", outputs->layout_path);

    char *trace = shell_quote(job->options.trace);
    char *layout = shell_quote(outputs->layout_path);
    note("see the trace: gtkwave %s%s %s", *trace == '-' ? "-- " : "", trace, layout);
    free(trace);
    free(layout);
}

static void print_notes(const run_job *job)
{
    const run_options *options = &job->options;
    const session *run = &job->session;

    if (job->rom.is_firmware && !options->board.use_firmware && !options->board.rom_path) {
        char *advice = rom_placement_advice();
        note("found no original ZX81 ROM, so this ran our own firmware; for BASIC, %s", advice);
        free(advice);
    }
    if (options->program && job->autostart.starts)
        note("'%s' autostarts at line %u", options->program, job->autostart.line);
    else if (options->program)
        note("'%s' does not autostart; --type 'RUN\\n' runs it", options->program);

    if (run->state == SESSION_RUNNING)
        note("interrupted; the files hold the run so far");
    else if (options->until && run->state != SESSION_UNTIL_MET)
        note("the run reached its limit before --until %s", options->until);
    if (!typist_is_done(&run->hands))
        note("the run ended after %zu of the %zu key presses in --type", run->hands.done,
             job->keys.count);
    if (options->trace)
        note_trace(job);
}

static screen_text read_screen(const run_job *job)
{
    const tv_frame *frame = tv_last_frame(&job->desk->tv);
    screen_text text = {0};

    if (frame)
        screen_text_read(frame, job->rom.bytes + ROM_FONT_ADDRESS, &text);
    return text;
}

static void print_text(const run_job *job)
{
    const screen_text text = read_screen(job);
    char line[SCREEN_ROW_BYTES];

    for (unsigned row = 0; row < text.rows; row++) {
        screen_text_row(&text, row, line);
        puts(line);
    }
}

static void print_summary(const run_job *job)
{
    const tv_frame *frame = tv_last_frame(&job->desk->tv);

    printf("ran %" PRIu32 " frames, %" PRIu64 " clocks", bench_frames(job->desk),
           bench_edges(job->desk) / 2);
    if (frame)
        printf("; the last frame had %u lines, %u clocks%s", frame->lines, frame->duration / 2,
               frame->locked ? "" : ", and the TV was not locked");
    putchar('\n');
}

static void add_screen(json_t *result, const screen_text *text)
{
    json_t *lines = json_array();
    json_t *codes = json_array();
    char line[SCREEN_ROW_BYTES];

    for (unsigned row = 0; row < text->rows; row++) {
        json_t *row_codes = json_array();
        for (unsigned column = 0; column < text->columns; column++) {
            const uint8_t code = text->code[row][column];
            json_array_append_new(row_codes,
                                  code == SCREEN_UNKNOWN ? json_null() : json_integer(code));
        }
        json_array_append_new(codes, row_codes);
        screen_text_row(text, row, line);
        json_array_append_new(lines, json_string(line));
    }
    json_object_set_new(result, "text", lines);
    json_object_set_new(result, "codes", codes);
}

static json_t *describe_rom(const rom_image *rom)
{
    return json_pack("{s:s, s:o, s:o}", "name", rom->name, "crc32",
                     json_sprintf("%08" PRIX32, rom->crc32), "path",
                     json_text(*rom->path ? rom->path : NULL));
}

static json_t *describe_program(const run_job *job)
{
    const autostart *start = &job->autostart;

    if (!job->options.program)
        return json_null();
    return json_pack("{s:o, s:I, s:b, s:o}", "path", json_text(job->program.path), "bytes",
                     (json_int_t)job->program.size, "autostart", start->starts, "autostart_line",
                     start->starts ? json_integer(start->line) : json_null());
}

static json_t *describe_run(const run_job *job)
{
    static const char *const reasons[] = {
        [SESSION_RUNNING] = "signal",
        [SESSION_FRAMES_DONE] = "frames",
        [SESSION_CLOCKS_DONE] = "clocks",
        [SESSION_UNTIL_MET] = "until",
    };
    const tv_frame *frame = tv_last_frame(&job->desk->tv);
    json_t *result = json_object();

    json_object_set_new(result, "machine", json_string(zx_machine_name(job->desk->machine)));
    json_object_set_new(result, "rom", describe_rom(&job->rom));
    json_object_set_new(result, "program", describe_program(job));
    json_object_set_new(result, "stopped_by", json_string(reasons[job->session.state]));
    json_object_set_new(result, "frames", json_integer(bench_frames(job->desk)));
    json_object_set_new(result, "clocks", json_integer((json_int_t)(bench_edges(job->desk) / 2)));
    json_object_set_new(result, "typing_done", json_boolean(typist_is_done(&job->session.hands)));
    json_object_set_new(result, "locked", json_boolean(frame && frame->locked));
    json_object_set_new(result, "frame_lines", frame ? json_integer(frame->lines) : json_null());
    json_object_set_new(result, "frame_clocks",
                        frame ? json_integer(frame->duration / 2) : json_null());
    if (job->options.text) {
        const screen_text text = read_screen(job);
        add_screen(result, &text);
    }
    return result;
}

void run_report(const run_job *job)
{
    print_notes(job);
    if (job->options.json)
        print_json(describe_run(job));
    else if (job->options.text)
        print_text(job);
    else
        print_summary(job);
}
