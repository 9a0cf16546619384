/* Recordings of tapes, in any format that libsndfile has. */
#ifndef SIM_SOUND_FILE_H
#define SIM_SOUND_FILE_H

#include "sim/cassette/decoder.h"
#include "sim/util/output_file.h"

/* Tries each channel with each filter, and keeps the best. The message goes after the file's name.
 */
bool sound_read(const uint8_t *bytes, size_t size, recording *heard, zx_error *error);

/* For a signal in which every edge counts, as a Spectrum's. */
bool sound_square_off(const uint8_t *bytes, size_t size, pulse_train *train, zx_error *error);

/* FLAC if that is its extension, or else WAV. */
bool sound_write(const pulse_train *train, output_file *file, zx_error *error);

#endif
