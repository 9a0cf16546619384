/* .tzx and sound: a tape's signal, which has to be decoded. */
#include "sim/cassette/sound_file.h"
#include "sim/media/formats.h"
#include "sim/media/tzx_blocks.h"

#include <libspectrum.h>
#include <stdlib.h>

enum {
    /* In the TZX's own ticks, as other ZX81 tools have them. */
    TZX_HIGH = 530,
    TZX_LOW = 520,
    TZX_GAP = 4689,
    SYMBOL_PULSES = 2 * PULSES_FOR_1,
    TZX_PAUSE = 0x20,
};

static likeness resembles_tzx(const source_bytes *input)
{
    return starts_with_bytes(input, TZX_MARK, 0) ? CERTAIN : UNLIKE;
}

static libspectrum_error keep_quiet(libspectrum_error code, const char *format, va_list arguments)
{
    (void)code, (void)format, (void)arguments;
    return LIBSPECTRUM_ERROR_NONE;
}

/* libspectrum gives the time to an edge, and what happens there. */
static void play_tzx(libspectrum_tape *blocks, pulse_train *train)
{
    uint64_t ticks = 0;
    bool level = false;

    for (size_t edges = 0; !train->is_full; train->is_full |= ++edges > MAX_TAPE_CHANGES) {
        libspectrum_dword length = 0;
        int flags = 0;
        if (libspectrum_tape_get_next_edge(&length, &flags, blocks) != LIBSPECTRUM_ERROR_NONE)
            return;

        if (flags & (LIBSPECTRUM_TAPE_FLAGS_LEVEL_LOW | LIBSPECTRUM_TAPE_FLAGS_LEVEL_HIGH))
            level = flags & LIBSPECTRUM_TAPE_FLAGS_LEVEL_HIGH;
        else if (length && !(flags & LIBSPECTRUM_TAPE_FLAGS_NO_EDGE))
            level = !level;
        ticks += length;
        pulses_hold(train, level, ticks * TAPE_RATE / TZX_RATE - train->length);
        if (flags & LIBSPECTRUM_TAPE_FLAGS_TAPE)
            return;
        /* "Stop the tape" parts two programs. */
        if (flags & LIBSPECTRUM_TAPE_FLAGS_STOP) {
            ticks += TZX_RATE;
            pulses_hold(train, false, TAPE_RATE);
        }
    }
}

static bool play_checked(const byte_list *file, pulse_train *train, zx_error *error)
{
    if (file->size == TZX_HEADER_BYTES)
        return true;

    libspectrum_error_function = keep_quiet;
    libspectrum_tape *blocks = libspectrum_tape_alloc();
    const bool is_read =
        libspectrum_tape_read(blocks, file->bytes, file->size, LIBSPECTRUM_ID_TAPE_TZX, NULL) ==
        LIBSPECTRUM_ERROR_NONE;
    if (is_read)
        play_tzx(blocks, train);
    libspectrum_tape_free(blocks);
    if (train->is_full)
        return set_error(error, "is too long: the limits are %d hours and %d pulses",
                         MAX_TAPE_HOURS, MAX_TAPE_CHANGES);
    return is_read || set_error(error, "is damaged: libspectrum cannot read it");
}

static bool read_tzx(const source_bytes *input, recording *side, zx_error *error)
{
    checked_tzx checked;
    const bool is_played = tzx_check(input->bytes, input->size, &checked, error) &&
                           play_checked(&checked.file, &side->pulses, error);

    free(checked.file.bytes);
    if (!is_played)
        return false;
    decode_pulses(side);
    if (!side->count && checked.has_spectrum_data)
        return set_error(error, "is for another machine: it has a ZX Spectrum's blocks");
    return side->count || !checked.is_cut_off ||
           set_error(error, "is cut off before its first program");
}

static bool write_tzx(const program *programs, size_t count, output_file *file, zx_error *error)
{
    uint8_t shapes[2][SYMBOL_PULSES][2] = {0};
    byte_list out = {0};

    (void)error;
    for (int bit = 0; bit < 2; bit++) {
        const int pulses = 2 * (bit ? PULSES_FOR_1 : PULSES_FOR_0);
        for (int i = 0; i < pulses; i++)
            store_word(shapes[bit][i], i + 1 == pulses ? TZX_GAP : i % 2 ? TZX_LOW : TZX_HIGH);
    }
    byte_list_append(&out, (const uint8_t *)TZX_MARK "\1\24", TZX_HEADER_BYTES);
    byte_list_add(&out, TZX_PAUSE);
    byte_list_add_number(&out, 1000, 2);
    for (const program *one = programs; one < programs + count; one++) {
        byte_list data = {0};
        byte_list_append(&data, one->name, one->name_length);
        byte_list_append(&data, one->image, one->size);
        tzx_add_bits(&out, (const uint8_t *)shapes, SYMBOL_PULSES, data.bytes, 8 * data.size,
                     1000 * LEADER_SECONDS);
        free(data.bytes);
    }
    fwrite(out.bytes, 1, out.size, file->stream);
    free(out.bytes);
    return true;
}

static likeness resembles_sound(const source_bytes *input)
{
    static const char *const marks[] = {"RIFF", "RIFX", "RF64", "riff", "fLaC",          "OggS",
                                        "FORM", ".snd", "caff", "ID3",  "Creative Voice"};

    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (starts_with_bytes(input, marks[i], 0))
            return CERTAIN;
    }
    return POSSIBLE;
}

static bool read_sound(const source_bytes *input, recording *side, zx_error *error)
{
    return sound_read(input->bytes, input->size, side, error);
}

static bool write_sound(const program *programs, size_t count, output_file *file, zx_error *error)
{
    pulse_train train = {0};

    for (const program *one = programs; one < programs + count; one++) {
        pulses_hold(&train, false, (uint64_t)LEADER_SECONDS * TAPE_RATE);
        pulses_add_program(&train, one);
    }
    pulses_hold(&train, false, TAPE_RATE);
    const bool is_written =
        train.is_full ? set_error(error, "cannot write '%s': it would be over %d hours long",
                                  file->path, MAX_TAPE_HOURS)
                      : sound_write(&train, file, error);
    pulses_free(&train);
    return is_written;
}

const file_format tzx_format = {".tzx",    " .tzx ",    resembles_tzx, read_tzx,
                                write_tzx, ANY_MACHINE, true};
const file_format sound_format = {"sound",
                                  " .wav .flac .ogg .mp3 .aif .aiff .au .voc ",
                                  resembles_sound,
                                  read_sound,
                                  write_sound,
                                  ANY_MACHINE,
                                  true};
