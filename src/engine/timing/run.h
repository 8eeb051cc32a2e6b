/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A part of a course with no stop inside, which a timing method times on its own. Its coordinate u runs from
 * 0 to `length`. */
#pragma once

#include "engine/course/course.h"
#include "engine/timing/profile.h"

#include <float.h>

/* A part of one stretch, short enough that no channel does anything sudden inside it. */
typedef struct {
  double from, to; /* u; `from` is exactly the previous cell's `to` */
  double origin;   /* the u at which its stretch begins */
  guint stretch;
  gboolean uniform; /* every bound's coefficients are constant, as on a line */
} CornuCell;

struct CornuRun {
  const CornuCourse *course;
  CornuCell *cells; /* at least one */
  guint n_cells;
  double length;
  double start_speed, end_speed; /* u̇; a method that keeps jerk also has ü = 0 at both ends */
  /* The share of each bound's range to use: 1, or less after the audit has found an excess. */
  double share[CORNU_MAX_BOUNDS];
  gboolean draft;
  GCancellable *cancellable;
};

/* The run over stretches `first` to `last` inclusive, from rest to rest. */
CornuRun *cornu_run_new(const CornuCourse *course, guint first, guint last);

/* The part of `run` between `from` and `to`, from rest to rest. */
CornuRun *cornu_run_new_part(const CornuRun *run, double from, double to);
void cornu_run_free(CornuRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuRun, cornu_run_free)

/* The cell that holds `u`; at a boundary, the later one. */
guint cornu_run_find_cell(const CornuRun *run, double u);

/* Whether a bound of that order is finite anywhere on the run. */
gboolean cornu_run_bounds_order(const CornuRun *run, guint order);

/* Two values of u that are closer than this are the same place, told apart by rounding alone. */
static inline double cornu_run_grain(const CornuRun *run) {
  return 32 * DBL_EPSILON * run->length;
}

static inline const CornuStretch *cornu_run_stretch(const CornuRun *run, guint cell) {
  return &run->course->stretches[run->cells[cell].stretch];
}

/* The channels at `u` as seen from inside `cell`, which decides the side at a boundary. */
static inline void cornu_run_eval(const CornuRun *run, guint cell, double u, CornuJet *channels) {
  cornu_course_eval(run->course, run->cells[cell].stretch, u - run->cells[cell].origin, channels, NULL);
}

/* The speed for each unit of u̇ at one of its ends. */
static inline double cornu_run_pace(const CornuRun *run, gboolean at_end) {
  CornuJet channels[CORNU_MAX_CHANNELS];
  cornu_run_eval(run, at_end ? run->n_cells - 1 : 0, at_end ? run->length : 0, channels);
  return channels[CORNU_CHANNEL_TRAVEL].d1;
}

/* The range that a method is to keep. */
static inline CornuRange cornu_run_range(const CornuRun *run, guint cell, guint bound) {
  CornuRange range = cornu_run_stretch(run, cell)->ranges[bound];
  return (CornuRange){range.lower * run->share[bound], range.upper * run->share[bound]};
}

/* The bounded quantity, given the channels by u and the `motion` of u over time. */
static inline double cornu_bound_amount(const CornuCourse *course, const CornuBound *bound, const CornuJet *channels,
                                        CornuJet motion) {
  CornuJet q = channels[bound->channel];
  switch (bound->order) {
  case 0:
    return q.value;
  case 1:
    return q.d1 * motion.d1;
  case 2:
    return (course->channels[bound->channel].is_load ? q.value : 0) + q.d2 * motion.d1 * motion.d1 + q.d1 * motion.d2;
  default:
    return cornu_jet_compose(q, motion).d3;
  }
}
