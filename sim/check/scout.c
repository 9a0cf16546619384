#include "sim/check/scout.h"

#include "sim/bench/session.h"
#include "sim/check/field_logger.h"
#include "sim/check/figures.h"
#include "sim/util/memory.h"

#include <stdlib.h>

enum {
    /* The first may be only the end of a field. */
    FIELDS_IN_A_LOOK = 2
};

typedef struct scout {
    field_logger logger;
    memory_map map;
    display shown;
    unsigned fields;
    bool sees_graphics;
} scout;

static bool look(void *context, const moment *now)
{
    scout *eyes = context;

    if (!field_logger_add(&eyes->logger, now))
        return true;
    figures measured;
    display_read(&eyes->shown, &eyes->logger.log, &eyes->map);
    figures_measure(&measured, &eyes->logger.log, &eyes->shown, &eyes->map);
    eyes->sees_graphics = measured.mode > TECHNIQUE_TEXT;
    return ++eyes->fields % FIELDS_IN_A_LOOK != 0;
}

uint32_t scout_for_graphics(bench *desk, const key_script *keys, uint32_t first, uint32_t last)
{
    scout *eyes = allocate(1, sizeof *eyes);

    for (session run = session_start(desk, &(session_plan){.keys = keys, .frames = first});
         session_advance(&run);)
        continue;
    memory_map_read(&eyes->map, desk->machine);
    while (!eyes->sees_graphics && bench_frames(desk) < last) {
        bench_run(desk, zx_machine_edge_rate(desk->machine));
        field_logger_start(&eyes->logger, desk->machine);
        bench_watch(desk, SIZE_MAX, look, eyes);
    }

    const uint32_t frame = eyes->sees_graphics ? bench_frames(desk) : 0;
    free(eyes);
    return frame;
}
