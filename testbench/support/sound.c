#include "testbench/support/sound.h"

#include "testbench/support/testing.h"

#include <sndfile.h>
#include <stdlib.h>

const sound *sound_read_back(const char *path)
{
    static sound heard;
    SF_INFO about = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &about);

    REQUIRE(file && about.channels == 1);
    free(heard.samples);
    heard = (sound){calloc((size_t)about.frames + 1, sizeof(float)), (size_t)about.frames,
                    (unsigned)about.samplerate};
    REQUIRE(heard.samples && sf_readf_float(file, heard.samples, about.frames) == about.frames);
    sf_close(file);
    return &heard;
}

double sound_pitch(const sound *heard, double from, double to)
{
    double first = 0;
    double last = 0;
    unsigned rises = 0;

    REQUIRE(to * heard->rate <= (double)heard->count);
    for (size_t i = (size_t)(from * heard->rate) + 1; (double)i < to * heard->rate; i++) {
        const double before = heard->samples[i - 1];
        const double step = heard->samples[i] - before;
        if (before < 0 && heard->samples[i] >= 0 && step > 0.002) {
            last = (double)i - before / step;
            first = rises++ ? first : last;
        }
    }
    return rises > 1 ? (rises - 1) * heard->rate / (last - first) : 0;
}
