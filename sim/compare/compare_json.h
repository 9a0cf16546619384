#ifndef SIM_COMPARE_JSON_H
#define SIM_COMPARE_JSON_H

#include "sim/compare/comparison.h"
#include "sim/util/json.h"

/* Adds its keys to `object`. docs/compare.md lists them. */
void describe_comparison(json_t *object, const comparison *work, const channel_map *map);

#endif
