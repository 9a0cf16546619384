#include "sim/cassette/microphone.h"

enum {
    /* Twice HSYNC. */
    SHORTEST_LOW = 64,
    /* Longer than any pulse of SAVE's, and shorter than a picture. */
    PICTURE_EDGES = 2 * TAPE_MILLISECOND,
    /* Longer than a frame. */
    SETTLING_EDGES = 30 * TAPE_MILLISECOND,
    /* A program in FAST leaves VSYNC on for as long as it runs. */
    LONGEST_SILENCE = 2 * LEADER_SECONDS * TAPE_RATE,
};

static void hold_until(microphone *recorder, bool level, uint64_t edge)
{
    const uint64_t time = edge * TAPE_RATE / recorder->edge_rate;

    if (time > recorder->pulses.length)
        pulses_hold(&recorder->pulses, level, time - recorder->pulses.length);
}

void microphone_flush(microphone *recorder)
{
    const uint64_t sync_start = recorder->edges - recorder->sync_edges;

    hold_until(recorder, true, sync_start);
    if (recorder->sync_edges >= SHORTEST_LOW)
        hold_until(recorder, false, recorder->edges);
}

void microphone_feed(microphone *recorder, const uint8_t *video, size_t count)
{
    for (const uint8_t *level = video; level < video + count; level++, recorder->edges++) {
        if (*level == ZX_VIDEO_SYNC) {
            recorder->sync_edges++;
            continue;
        }
        if (recorder->sync_edges >= SHORTEST_LOW) {
            microphone_flush(recorder);
            recorder->last_pulse = recorder->edges;
        }
        recorder->sync_edges = 0;
        if (recorder->edges - recorder->last_pulse > PICTURE_EDGES)
            recorder->last_picture = recorder->edges;
    }
}

bool microphone_is_busy(const microphone *recorder)
{
    return recorder->edges - recorder->last_picture > SETTLING_EDGES &&
           recorder->sync_edges < LONGEST_SILENCE;
}
