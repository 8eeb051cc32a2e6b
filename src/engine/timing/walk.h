/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Walks through a profile in spans of time that each lie in one segment and one cell, and so are smooth. */
#pragma once

#include "engine/timing/run.h"

typedef struct {
  const CornuRun *run;
  const GArray *profile;
  guint next_segment, end_segment;
  const CornuSegment *segment;
  double segment_end; /* u */
  guint cell;
  double from, to; /* local times of the segment */
} CornuWalk;

/* Over the segments from `first` up to, but not including, `end`. */
static inline CornuWalk cornu_walk_part(const CornuRun *run, const GArray *profile, guint first, guint end) {
  return (CornuWalk){run, profile, first, end,
                     .cell = cornu_run_find_cell(run, cornu_profile_segment(profile, first)->c[0])};
}

static inline CornuWalk cornu_walk_begin(const CornuRun *run, const GArray *profile) {
  return cornu_walk_part(run, profile, 0, profile->len);
}

/* FALSE after the last span. A segment that pokes into a cell by rounding alone does not count as in it. */
static inline gboolean cornu_walk_next(CornuWalk *walk) {
  const CornuRun *run = walk->run;
  double grain = cornu_run_grain(run);
  if (walk->segment != NULL && walk->to < walk->segment->duration) {
    walk->from = walk->to;
    walk->cell++;
  } else if (walk->next_segment < walk->end_segment) {
    walk->segment = cornu_profile_segment(walk->profile, walk->next_segment++);
    walk->segment_end = cornu_segment_eval(walk->segment, walk->segment->duration).value;
    walk->from = 0;
    while (walk->cell + 1 < run->n_cells && run->cells[walk->cell].to <= walk->segment->c[0] + grain &&
           run->cells[walk->cell].to < (walk->segment->c[0] + walk->segment_end) / 2)
      walk->cell++;
  } else {
    return FALSE;
  }
  double edge = run->cells[walk->cell].to;
  gboolean leaves = walk->cell + 1 < run->n_cells && walk->segment_end > edge + grain;
  walk->to = leaves ? fmax(cornu_segment_time_at(walk->segment, edge), walk->from) : walk->segment->duration;
  return TRUE;
}
