/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The figures by which plans are compared. Acceleration and jerk are those along the path. */
#pragma once

#include "engine/plan.h"

typedef enum {
  CORNU_METRIC_DURATION,
  CORNU_METRIC_LENGTH,
  CORNU_METRIC_PEAK_CURVATURE, /* infinite at a corner */
  CORNU_METRIC_PEAK_ACCELERATION,
  CORNU_METRIC_RMS_ACCELERATION,
  CORNU_METRIC_ACCELERATION_DEVIATION,
  CORNU_METRIC_PEAK_JERK, /* this and the next are infinite where the acceleration jumps */
  CORNU_METRIC_RMS_JERK,
  CORNU_METRIC_CONTINUITY, /* the CornuContinuity that the path has wherever it does not reverse */
  CORNU_METRIC_WAYPOINT_DISTANCE,
  CORNU_METRIC_FORCED_STOPS,
  CORNU_METRIC_LEAST_CLEARANCE,
  CORNU_METRIC_ENERGY,
  CORNU_METRIC_TRACKING_ERROR, /* NAN until cornu_trials_track() has simulated it */
  CORNU_METRIC_PLAN_SECONDS,
  CORNU_N_METRICS,
} CornuMetricId;

typedef struct {
  const char *key, *title; /* the title is marked with N_() */
  CornuUnit unit;
  gboolean more_is_better;
} CornuMetric;

/* Indexed by CornuMetricId. */
extern const CornuMetric cornu_metrics[CORNU_N_METRICS];

/* NAN where the plan has no such figure. */
typedef struct {
  double value[CORNU_N_METRICS];
} CornuFigures;

CornuFigures cornu_plan_measure(const CornuPlan *plan);

/* Whether `a` is better than `b` by enough to show in a table. Any figure is better than none. */
gboolean cornu_metric_beats(CornuMetricId id, double a, double b);
