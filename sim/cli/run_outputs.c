#include "sim/cli/run_outputs.h"

#include "sim/trace/condition.h"
#include "sim/trace/gtkw.h"
#include "sim/tv/screenshot.h"
#include "sim/util/memory.h"
#include "sim/util/number.h"
#include "sim/util/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    ADDRESS_SPACE = 0x10000
};

static bool parse_range(char *text, const symbol_table *symbols, memory_range *range,
                        zx_error *error)
{
    const char *address = next_field(&text, ":");
    const char *length = next_field(&text, "");

    if (!resolve_address(address, symbols, &range->start, error))
        return false;
    const unsigned room = ADDRESS_SPACE - range->start;
    return (parse_count(length, room, &range->length) && range->length) ||
           set_error(error, "--dump from %04X takes a length from 1 to %u, not '%s'", range->start,
                     room, length);
}

static bool open_dump(const char *request, const symbol_table *symbols, memory_range *range,
                      output_file *file, zx_error *error)
{
    const size_t equals = strcspn(request, "=");
    if (!request[equals] || !request[equals + 1] || !memchr(request, ':', equals))
        return set_error(error, "--dump takes ADDR:LEN=FILE, such as 4000:1024=ram.bin, not '%s'",
                         request);

    char *text = format_text("%.*s", (int)equals, request);
    const bool valid = parse_range(text, symbols, range, error);
    free(text);
    return valid && output_open(file, request + equals + 1, error);
}

static bool open_trace(run_outputs *outputs, const run_options *options, const bench *desk,
                       zx_error *error)
{
    const trace_format *format = trace_format_for(options->trace, error);
    output_file *file = &outputs->files[OUTPUT_TRACE];

    outputs->traced = signal_set_all(desk->machine);
    if (!format ||
        (options->signals && !signal_set_select(&outputs->traced, options->signals, error)) ||
        !output_open(file, options->trace, error))
        return false;

    outputs->layout_path = gtkw_path_for(options->trace);
    if (!gtkw_is_users_own(outputs->layout_path) &&
        !output_open(&outputs->files[OUTPUT_LAYOUT], outputs->layout_path, error))
        return false;

    outputs->trace =
        recorder_open(format, file, &outputs->traced, zx_machine_edge_rate(desk->machine),
                      (unsigned)options->history_clocks, error);
    return outputs->trace;
}

bool run_outputs_open(run_outputs *outputs, const run_options *options, const bench *desk,
                      const symbol_table *symbols, zx_error *error)
{
    for (size_t i = 0; i < options->dump_count; i++) {
        if (!open_dump(options->dumps[i], symbols, &outputs->dumps[i],
                       &outputs->files[OUTPUT_FIRST_DUMP + i], error))
            return false;
    }
    return (!options->screenshot ||
            output_open(&outputs->files[OUTPUT_SCREENSHOT], options->screenshot, error)) &&
           (!options->trace || open_trace(outputs, options, desk, error));
}

void run_outputs_drop_trace(run_outputs *outputs)
{
    trace_span span;
    zx_error ignored;

    if (outputs->trace)
        recorder_close(outputs->trace, &span, &ignored);
    outputs->trace = NULL;
    output_release(&outputs->files[OUTPUT_TRACE]);
    output_release(&outputs->files[OUTPUT_LAYOUT]);
}

static bool finish_trace(run_outputs *outputs, zx_error *error)
{
    const output_file *layout = &outputs->files[OUTPUT_LAYOUT];
    trace_span span;

    const bool written = recorder_close(outputs->trace, &span, error);
    outputs->trace = NULL;
    if (written && layout->stream)
        gtkw_write(layout, outputs->files[OUTPUT_TRACE].path, &outputs->traced, &span);
    return written;
}

static void write_dump(const zx_machine *machine, const memory_range *range, FILE *out)
{
    for (uint64_t i = 0; i < range->length; i++)
        putc(zx_machine_peek(machine, (uint16_t)(range->start + i)), out);
}

bool run_outputs_finish(run_outputs *outputs, const bench *desk, zx_error *error)
{
    const tv_frame *frame = tv_last_frame(&desk->tv);
    output_file *screenshot = &outputs->files[OUTPUT_SCREENSHOT];

    if (!frame)
        output_release(screenshot);
    if ((outputs->trace && !finish_trace(outputs, error)) ||
        (screenshot->stream && !screenshot_write(frame, screenshot, error)))
        return false;

    for (size_t i = 0; i < MAX_DUMPS; i++) {
        FILE *stream = outputs->files[OUTPUT_FIRST_DUMP + i].stream;
        if (stream)
            write_dump(desk->machine, &outputs->dumps[i], stream);
    }
    return outputs_commit(outputs->files, OUTPUT_COUNT, error);
}

void run_outputs_release(run_outputs *outputs)
{
    run_outputs_drop_trace(outputs);
    for (size_t i = 0; i < OUTPUT_COUNT; i++)
        output_release(&outputs->files[i]);
    signal_set_free(&outputs->traced);
    free(outputs->layout_path);
}
