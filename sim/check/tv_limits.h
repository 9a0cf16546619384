/* What a kind of television puts up with. docs/rules.md says where the figures come from. */
#ifndef SIM_TV_LIMITS_H
#define SIM_TV_LIMITS_H

typedef struct clock_range {
    int least;
    int most;
} clock_range;

typedef struct tv_limits {
    const char *name;
    const char *description; /* reads after "for" */
    clock_range frame;
    clock_range vsync;
    int frame_jitter; /* from one frame to the next */
    int line_error;   /* in every line, where HSYNC follows the loop */
    int hsync_jump;   /* once */
} tv_limits;

extern const tv_limits tube_limits;
extern const tv_limits pal_limits;
extern const tv_limits ntsc_limits;

/* The standard that a frame of that length is nearer to. */
const tv_limits *nearest_standard(int frame_clocks);

/* How far outside it is: negative below, 0 within. */
static inline int beyond(clock_range range, int clocks)
{
    if (clocks < range.least)
        return clocks - range.least;
    return clocks > range.most ? clocks - range.most : 0;
}

#endif
