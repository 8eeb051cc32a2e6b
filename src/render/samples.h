/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A trajectory sampled for drawing: evenly, on both sides of every jump, and at each peak that the audit found. */
#pragma once

#include "render/series.h"
#include "render/traces.h"

/* The limits on a trace from one row on. */
typedef struct {
  guint row;
  CornuRange range;
} CornuLimitStep;

typedef struct {
  CornuTrace trace;
  double *values;
  GArray *limits;                               /* CornuLimitStep; the first is at row 0 */
  GArray *impulse_t, *impulse_s, *impulse_size; /* double: the jumps in cornu_trace_integral() */
  double integral_peak;                         /* beside which a jump is large or small */
} CornuSampledTrace;

/* Rows come in order of time, two for a jump, and there is at least one. */
typedef struct {
  guint count;
  double *t, *s, *x, *y, *heading;
  const double *speed; /* the values of the first trace */
  CornuSampledTrace *traces;
  guint n_traces;
  gboolean thinned; /* there were too many breaks to visit all */
} CornuSamples;

/* `trajectory` is one of the plan's, and `breaks` its cornu_trajectory_list_breaks(). */
CornuSamples *cornu_samples_new(const CornuPlan *plan, const CornuTrajectory *trajectory, const GArray *breaks,
                                CornuInterval times);
void cornu_samples_free(CornuSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuSamples, cornu_samples_free)

/* Between the rows; `t` is clamped to them. */
double cornu_samples_distance_at(const CornuSamples *samples, double t);
