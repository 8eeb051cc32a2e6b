/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plans one route in several ways, on all cores. */
#pragma once

#include "engine/analysis/metrics.h"

/* A curve and a timing to try, and what came of it. */
typedef struct {
  CornuCurve curve;
  CornuTiming timing;
  CornuPlan *plan; /* NULL until it has run, and when cancelled */
  CornuFigures figures;
} CornuTrial;

/* An array of CornuTrial, which owns their plans. */
GArray *cornu_trials_new(void);

/* Plans and measures each. One that fails only has a plan that is not ok. FALSE when cancelled. */
gboolean cornu_trials_run(GArray *trials, const CornuRequest *request);

/* Simulates each that has a trajectory, for its RMS error in position. Fails as cornu_tracking_simulate() does. */
gboolean cornu_trials_track(GArray *trials, GCancellable *cancellable, GError **error);

/* Every curve, with the route's own options and timing. For least jerk, a timing that lets the acceleration jump
 * gives way to jerk-optimal, since all its curves would tie at infinity. */
GArray *cornu_trials_of_every_curve(const CornuRoute *route, CornuMetricId goal);

/* The index of the best trial among those that are ok, the first of any that tie; −1 when none has that figure. */
int cornu_trials_find_best(const GArray *trials, CornuMetricId goal);

/* For each limit, the seconds that a tenth more of it would save, without deadline or interruptions; NAN for a limit
 * that is not set. FALSE when cancelled, or when the route has no trajectory. */
gboolean cornu_find_savings(const CornuRequest *request, double savings[CORNU_N_LIMITS]);
