/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search for each bound's peak over a motion, between samples too. It trusts nothing of the timing method. */
#pragma once

#include "engine/audit.h"
#include "engine/timing/walk.h"

#define CORNU_SPAN_SAMPLES 5

typedef struct {
  const CornuCourse *course;
  CornuPeak peaks[CORNU_MAX_BOUNDS]; /* in SI units */
  CornuAudit *audit;                 /* gets the binding and excess spans; may be NULL */
  guint last_excess[CORNU_N_LIMITS]; /* the index of each limit's latest excess span, plus 1 */

  /* Where the last span ended. */
  const CornuRun *run;
  guint cell;
  CornuJet motion, channels[CORNU_MAX_CHANNELS];
  double time;
} CornuPeakSearch;

/* Goes on with a move that starts at `start`, where the one before it ended. */
void cornu_peak_search_add(CornuPeakSearch *search, const CornuRun *run, const GArray *profile, double start);

/* Ends the motion; one that is at rest by then also drops its acceleration. */
void cornu_peak_search_finish(CornuPeakSearch *search);
