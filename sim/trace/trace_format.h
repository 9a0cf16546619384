/* What a waveform file format has to do. */
#ifndef SIM_TRACE_FORMAT_H
#define SIM_TRACE_FORMAT_H

#include "sim/trace/signal_set.h"
#include "sim/util/output_file.h"

typedef struct signal_change {
    uint32_t index;   /* in the signal set */
    uint32_t value;   /* or ZX_FLOATING */
    const char *text; /* instead, for a text signal */
} signal_change;

typedef struct trace_format {
    /* The file and the signals outlive the writer. NULL on failure. */
    void *(*open)(output_file *file, const signal_set *signals, zx_error *error);
    /* The first call has every signal. False once the file cannot be written. */
    bool (*write)(void *writer, uint64_t nanoseconds, const signal_change *changes, size_t count);
    /* Ends the file at that time, reports any failure so far, and frees the writer. */
    bool (*close)(void *writer, uint64_t nanoseconds, zx_error *error);
} trace_format;

extern const trace_format vcd_format;
extern const trace_format fst_format;

enum {
    SIGNAL_NAME_BYTES = 64
};

/* A signal's name as waveform files have it: "cpu" and "a[15:0]". */
typedef struct wave_name {
    char group[SIGNAL_NAME_BYTES];
    char leaf[SIGNAL_NAME_BYTES];
    char range[sizeof "[255:0]"];
} wave_name;

wave_name wave_name_of(const trace_signal *member);

/* Writes `bits` characters: 0, 1 or z. Gives the end. */
static inline char *format_bits(char *out, uint32_t value, unsigned bits)
{
    while (bits--)
        *out++ = "01z"[value == ZX_FLOATING ? 2 : value >> bits & 1];
    return out;
}

/* The format that a file's name asks for, or NULL. */
const trace_format *trace_format_for(const char *path, zx_error *error);

#endif
