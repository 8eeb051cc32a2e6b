/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sweeps the footprint along the whole motion. */
#pragma once

#include "engine/trajectory.h"

typedef struct {
  double t, gap; /* s, m */
} CornuGapSample;

typedef struct {
  double least_gap; /* m; 0 on contact */
  double time;      /* s */
  CornuVec2 at;     /* the nearest point of what it nears */
  GArray *samples;  /* CornuGapSample in order of time, for a plot */
} CornuClearance;

/* Adds a broken problem for each place with too little gap, and for a map that could not be loaded. NULL when
 * the request's world has nothing to hit, or on cancellation. */
CornuClearance *cornu_clearance_new(const CornuRequest *request, const CornuTrajectory *trajectory,
                                    GPtrArray *problems);
void cornu_clearance_free(CornuClearance *clearance);
