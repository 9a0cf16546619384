#include "sim/check/tv_limits.h"

#include "sim/check/step.h"

#define LINES(count) ((int)((count)*LINE_CLOCKS))

const tv_limits tube_limits = {
    .name = "tube",
    .description = "a tube set",
    .frame = {LINES(240), LINES(370)},
    .vsync = {LINES(1.5), LINES(60)},
    .frame_jitter = LINES(1) + 16,
    .line_error = 4,
    .hsync_jump = 16,
};

const tv_limits pal_limits = {
    .name = "pal",
    .description = "a strict PAL set",
    .frame = {LINES(306), LINES(320)},
    .vsync = {LINES(2.5), LINES(10)},
    .frame_jitter = 16,
    .line_error = 1,
    .hsync_jump = 8,
};

const tv_limits ntsc_limits = {
    .name = "ntsc",
    .description = "a strict NTSC set",
    .frame = {LINES(256), LINES(268)},
    .vsync = {LINES(2.5), LINES(10)},
    .frame_jitter = 16,
    .line_error = 1,
    .hsync_jump = 8,
};

const tv_limits *nearest_standard(int frame_clocks)
{
    return frame_clocks && frame_clocks < (ntsc_limits.frame.most + pal_limits.frame.least) / 2
               ? &ntsc_limits
               : &pal_limits;
}
