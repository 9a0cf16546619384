#include "rtl_model/boards/taps.h"

#include <string.h>

/* Most of it is filled in as the nets settle, and to clear it all would take as long as that. */
void start_outside(outside *open, const net_forces *forces)
{
    open->forces = forces;
    memset(&open->devices, 0, sizeof open->devices);
}

static bool is_low(const outside *open, wire end)
{
    const unsigned level = open->unforced[end.net] | open->forces->high[end.net];
    return !(level & ~open->forces->low[end.net] & end.mask);
}

bool shorts_pull(const board_faults *faults, outside *open)
{
    bool pulls = false;

    for (const short_circuit *bridge = faults->shorts;
         bridge < faults->shorts + faults->short_count; bridge++) {
        for (int end = 0; end < 2; end++) {
            const wire other = bridge->ends[!end];
            if (is_low(open, bridge->ends[end]) && !is_low(open, other)) {
                open->with_shorts = *open->forces;
                open->forces = &open->with_shorts;
                open->with_shorts.low[other.net] |= other.mask;
                pulls = true;
            }
        }
    }
    return pulls;
}

/* A net that only a resistor holds high gives way without a fight. */
static bool is_driven_high(const outside *open, uint64_t undriven, wire end)
{
    const uint64_t pulled_up =
        NET_BIT(NET_WAIT) | NET_BIT(NET_BUSRQ) | NET_BIT(NET_RESET) | NET_BIT(NET_KEYBOARD);
    return open->unforced[end.net] & end.mask && !((pulled_up | undriven) & NET_BIT(end.net));
}

void watch_shorts(chassis *base, const outside *open, uint64_t undriven, unsigned address)
{
    const board_faults *faults = &base->faults;

    for (const short_circuit *bridge = faults->shorts;
         bridge < faults->shorts + faults->short_count; bridge++) {
        if (is_low(open, bridge->ends[0]) && (is_driven_high(open, undriven, bridge->ends[0]) ||
                                              is_driven_high(open, undriven, bridge->ends[1])))
            note_incident(base, (zx_incident){.kind = ZX_INCIDENT_SHORT, .fault = bridge->fault},
                          base->edge, address);
    }
}
