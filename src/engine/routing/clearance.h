/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sweeps the footprint along the whole motion. */
#pragma once

#include "engine/trajectory.h"

typedef struct {
  double t, gap; /* s, m */
} CornuGapSample;

/* A part of the motion with too little gap. */
typedef struct {
  double from, to; /* s */
  double gap;      /* m; the least in it */
  double time;     /* s; of that gap, or of the first contact */
  CornuVec2 at;    /* the nearest point of what it nears then */
  int obstacle;    /* its index, or −1 for the map */
} CornuEncounter;

#define CORNU_MAX_ENCOUNTERS 1000

/* Gaps are measured to within 0.01 % and 10 µm, and less on a path shorter than a metre. */
typedef struct {
  double least_gap;   /* m; 0 on contact */
  double time;        /* s */
  CornuVec2 at;       /* the nearest point of what it nears */
  GArray *samples;    /* CornuGapSample in order of time, for a plot */
  GArray *encounters; /* the first CornuEncounter in order of time; empty when the clearance is kept */
} CornuClearance;

/* Adds a broken problem for each place with too little gap, and for a map that could not be loaded. NULL when
 * the request's world has nothing to hit, or on cancellation. */
CornuClearance *cornu_clearance_new(const CornuRequest *request, const CornuTrajectory *trajectory,
                                    GPtrArray *problems);
void cornu_clearance_free(CornuClearance *clearance);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuClearance, cornu_clearance_free)
