/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of timings, which say how fast to go along each run. */
#pragma once

#include "engine/model/field.h"

typedef struct CornuTimingMethod CornuTimingMethod;
typedef struct CornuRun CornuRun;

typedef enum {
  CORNU_INTERPOLATION_SPLINE,
  CORNU_INTERPOLATION_CUBIC,
  CORNU_INTERPOLATION_QUINTIC,
  CORNU_INTERPOLATION_BEZIER
} CornuInterpolation;

/* A method with the options of all methods, so that trying another timing forgets nothing. */
typedef struct {
  const CornuTimingMethod *method; /* never NULL */
  double window, smoothness;
  int interpolation;
} CornuTiming;

/* Appends the run's profile (CornuSegment) to an empty array. FALSE when it finds none, or is cancelled. */
typedef gboolean (*CornuTimingFunc)(const CornuRun *run, const CornuTiming *timing, GArray *profile);

struct CornuTimingMethod {
  const char *id, *title;
  const char *summary;        /* one line */
  const char *explanation;    /* its formula, what it guarantees and what it does not */
  const char *const *options; /* keys of cornu_timing_fields; NULL-terminated, or NULL */
  gboolean keeps_jerk;        /* every method keeps the limits of lower order */
  CornuTimingFunc time;       /* NULL for auto, which the planner resolves */
};

extern const CornuField cornu_timing_fields[];

/* NULL-terminated; the first is the default. */
extern const CornuTimingMethod *const cornu_timing_methods[];

const CornuTimingMethod *cornu_timing_method_find(const char *id);

/* The default method, with every option absent. */
void cornu_timing_init(CornuTiming *timing);

/* CORNU_LIMIT_BIT of each limit that the method keeps. */
guint cornu_timing_method_limits(const CornuTimingMethod *method);

/* Whether it is there to be compared with, so that an excess is shown and not repaired. */
gboolean cornu_timing_is_baseline(const CornuTiming *timing);
