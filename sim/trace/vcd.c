/* Value Change Dump, streamed. It has no date and uses nothing that a locale could change. */
#include "sim/trace/trace_format.h"
#include "sim/util/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUFFER_BYTES = 1 << 16,
    /* More than any one line takes. */
    LINE_BYTES = 256,
};

typedef struct vcd {
    output_file *file;
    const signal_set *signals;
    bool has_initial_values;
    int failure; /* an errno value */
    char *end;
    char buffer[BUFFER_BYTES + LINE_BYTES];
} vcd;

static void enter_scope(void *out, const char *name)
{
    fprintf(out, "$scope module %s $end\n", name);
}

static void leave_scope(void *out)
{
    fputs("$upscope $end\n", out);
}

static void write_header(FILE *out, const signal_set *signals)
{
    const scope_writer scopes = {enter_scope, leave_scope, out};
    wave_name previous = {0};

    fputs("$version zx81sim $end\n$timescale 1ns $end\n", out);
    for (size_t i = 0; i < signals->count; i++) {
        const trace_signal *member = &signals->members[i];
        const wave_name name = wave_name_of(member);
        const bool text = signal_is_text(member);
        char identifier[VCD_IDENTIFIER_BYTES] = {0};

        change_scope(previous.path, name.path, &scopes);
        put_vcd_identifier(identifier, i);
        fprintf(out, "$var %s %d %s %s%s%s $end\n", text ? "string" : "wire",
                text ? 1 : member->signal.bits, identifier, name.leaf, *name.range ? " " : "",
                name.range);
        previous = name;
    }
    change_scope(previous.path, "", &scopes);
    fputs("$enddefinitions $end\n", out);
}

static void *vcd_open(output_file *file, const signal_set *signals, uint32_t edge_rate,
                      zx_error *error)
{
    (void)edge_rate;
    write_header(file->stream, signals);
    if (fflush(file->stream) != 0) {
        output_fail(file, errno, error);
        return NULL;
    }

    vcd *writer = allocate(1, sizeof *writer);
    writer->file = file;
    writer->signals = signals;
    writer->end = writer->buffer;
    return writer;
}

static void flush(vcd *writer)
{
    const size_t length = (size_t)(writer->end - writer->buffer);

    if (!writer->failure && fwrite(writer->buffer, 1, length, writer->file->stream) != length)
        writer->failure = errno;
    writer->end = writer->buffer;
}

static void end_line(vcd *writer, char *end)
{
    *end = '\n';
    writer->end = end + 1;
    if (writer->end >= writer->buffer + BUFFER_BYTES)
        flush(writer);
}

static void put_time(vcd *writer, uint64_t time)
{
    char digits[24];
    char *first = digits + sizeof digits;

    do {
        *--first = (char)('0' + time % 10);
        time /= 10;
    } while (time);
    *--first = '#';
    end_line(writer, mempcpy(writer->end, first, (size_t)(digits + sizeof digits - first)));
}

/* A VCD value is one word. GTKWave turns the escape back into a space. */
static char *put_text(char *out, const char *text)
{
    for (; *text; text++) {
        if (*text == ' ')
            out = stpcpy(out, "\\040");
        else
            *out++ = *text;
    }
    return out;
}

static void put_change(vcd *writer, const signal_change *change)
{
    const unsigned bits = writer->signals->members[change->index].signal.bits;
    char *out = writer->end;

    if (change->text || bits > 1) {
        *out++ = change->text ? 's' : 'b';
        out = change->text ? put_text(out, change->text) : format_bits(out, change->value, bits);
        *out++ = ' ';
    } else {
        out = format_bits(out, change->value, 1);
    }
    end_line(writer, put_vcd_identifier(out, change->index));
}

static bool vcd_write(void *context, uint64_t time, const signal_change *changes, size_t count)
{
    vcd *writer = context;

    put_time(writer, time);
    if (!writer->has_initial_values)
        end_line(writer, stpcpy(writer->end, "$dumpvars"));
    for (size_t i = 0; i < count; i++)
        put_change(writer, &changes[i]);
    if (!writer->has_initial_values)
        end_line(writer, stpcpy(writer->end, "$end"));
    writer->has_initial_values = true;
    return !writer->failure;
}

static bool vcd_close(void *context, uint64_t time, zx_error *error)
{
    vcd *writer = context;

    put_time(writer, time);
    flush(writer);
    const bool written = !writer->failure || output_fail(writer->file, writer->failure, error);
    free(writer);
    return written;
}

const trace_format vcd_format = {vcd_open, vcd_write, vcd_close, .is_wires = false};
