/* The timing checker. It is shown every edge, and holds each field against the rules.
 *
 *     checker *instrument = checker_create(desk, &symbols, &tube_limits);
 *     checker_watch(instrument, now);    for each edge
 *     checker_conclude(instrument, &result);
 */
#ifndef SIM_CHECKER_H
#define SIM_CHECKER_H

#include "sim/bench/bench.h"
#include "sim/check/figures.h"
#include "sim/check/finding.h"
#include "sim/check/tv_limits.h"
#include "sim/symbols/symbols.h"

typedef struct checker checker;

typedef struct check_result {
    /* Of the last steady frame, or else the last with a picture. */
    figures measured;
    /* Steady frames: those that were judged. In all, and in each technique. */
    unsigned steady_frames;
    unsigned frames_in_mode[TECHNIQUE_MIXED + 1];
    finding_list findings;
} check_result;

/* All three must outlive it. */
checker *checker_create(const bench *desk, const symbol_table *symbols, const tv_limits *limits);
void checker_destroy(checker *instrument);

void checker_watch(checker *instrument, const moment *now);

/* What can show it most edges instead, with the checker for its context. NULL on some boards. */
sprinter checker_sprinter(const checker *instrument);

/* Tells it that the machine has run on unwatched. */
void checker_skip(checker *instrument);

/* True once the fields watched since the last skip have shown that nothing is being displayed. */
bool checker_sees_no_picture(const checker *instrument);

/* True if there is a picture, and it has been watched for long enough to be judged. */
bool checker_has_enough(const checker *instrument);

/* True if it has judged a frame of anything but plain text. */
bool checker_has_seen_graphics(const checker *instrument);

/* It can go on watching after this, but not after the next. */
void checker_findings_so_far(const checker *instrument, finding_list *findings);

void checker_conclude(checker *instrument, check_result *result);

#endif
