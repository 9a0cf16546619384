#include "sim/check/field.h"

const step *field_step_at(const field *log, uint64_t edge)
{
    size_t low = 0;

    for (size_t high = log->step_count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(log->steps[middle].at.edge <= edge ? &low : &high) = middle;
    }
    return &log->steps[low];
}

const pulse *field_hsync_before(const field *log, uint64_t edge)
{
    size_t after = 0;

    for (size_t high = log->pulse_count; after < high;) {
        const size_t middle = (after + high) / 2;
        if (log->pulses[middle].at.edge <= edge)
            after = middle + 1;
        else
            high = middle;
    }
    while (after && !pulse_starts_as_hsync(&log->pulses[after - 1]))
        after--;
    return after ? &log->pulses[after - 1] : NULL;
}
