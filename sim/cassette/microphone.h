/* A recorder on the MIC socket. That is the video pin through a low-pass filter, which lets only
 * sync that is longer than HSYNC through. Start from zero, and free its `pulses`. */
#ifndef SIM_MICROPHONE_H
#define SIM_MICROPHONE_H

#include "sim/cassette/pulses.h"

typedef struct microphone {
    uint32_t edge_rate;
    uint64_t edges;
    uint64_t sync_edges;   /* in a row, up to now */
    uint64_t last_picture; /* the latest edge that ended a long stretch with no VSYNC */
    uint64_t last_pulse;
    pulse_train pulses;
} microphone;

void microphone_feed(microphone *recorder, const uint8_t *video, size_t count);

/* Brings `pulses` up to now. */
void microphone_flush(microphone *recorder);

/* True during a SAVE, from the silence before it on. */
bool microphone_is_busy(const microphone *recorder);

#endif
