/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What formats without timing ask of a course. */
#include "formats/geometry/stretches.h"

/* rad. A smaller jump of direction is rounding, and no corner. */
#define CORNER_ANGLE 1e-6

double cornu_stretch_end(const CornuCourse *course, guint stretch) {
  return stretch + 1 < course->n_stretches ? course->stretches[stretch + 1].s : course->path->length;
}

static CornuLimitId family_of(CornuLimitId limit) {
  if (limit == CORNU_LIMIT_REVERSE_SPEED)
    return CORNU_LIMIT_SPEED;
  return limit == CORNU_LIMIT_DECELERATION ? CORNU_LIMIT_ACCELERATION : limit;
}

double cornu_stretch_limit(const CornuCourse *course, guint stretch, CornuLimitId limit) {
  const CornuRange *ranges = course->stretches[stretch].ranges;
  double least = INFINITY;
  for (guint i = 0; i < course->n_bounds; i++)
    if (family_of(course->bounds[i].limit) == limit)
      least = fmin(least, fmin(-ranges[i].lower, ranges[i].upper));
  return least;
}

double cornu_stretch_steady_speed(const CornuCourse *course, guint stretch, double u) {
  CornuJet channels[CORNU_MAX_CHANNELS];
  cornu_course_eval(course, stretch, u, channels, NULL);
  double speed = INFINITY;
  for (guint i = 0; i < course->n_bounds; i++) {
    const CornuBound *bound = &course->bounds[i];
    CornuRange range = course->stretches[stretch].ranges[i];
    /* At a steady speed v, the amount is this times v to the bound's order. */
    double amount = cornu_bound_amount(course, bound, channels, (CornuJet){u, 1, 0, 0});
    if (bound->order > 0 && amount != 0)
      speed = fmin(speed, pow((amount > 0 ? range.upper : range.lower) / amount, 1.0 / bound->order));
  }
  return speed;
}

double cornu_stretch_heading(const CornuCourse *course, guint stretch, double u) {
  CornuJet channels[CORNU_MAX_CHANNELS];
  cornu_course_eval(course, stretch, u, channels, NULL);
  return channels[CORNU_CHANNEL_HEADING].value;
}

double cornu_stretch_spot_turn(const CornuCourse *course, guint stretch) {
  if (course->stretches[stretch].kind != CORNU_STRETCH_SPOT)
    return 0;
  return cornu_stretch_heading(course, stretch, INFINITY) - cornu_stretch_heading(course, stretch, 0);
}

/* In the unit of a range. */
static double project_limit(const CornuLimits *limits, const CornuBound *bound) {
  double value = limits->value[bound->limit][bound->component];
  if (bound->limit == CORNU_LIMIT_DECELERATION)
    value = cornu_number_or(value, limits->value[CORNU_LIMIT_ACCELERATION][0]);
  return cornu_number_or(bound->limit == CORNU_LIMIT_STEERING_ANGLE ? cornu_radians(value) : value, INFINITY);
}

gboolean cornu_stretch_has_local_limits(const CornuPlan *plan, guint stretch) {
  const CornuRange *ranges = plan->course->stretches[stretch].ranges;
  for (guint i = 0; i < plan->course->n_bounds; i++)
    if (fmin(-ranges[i].lower, ranges[i].upper) < project_limit(&plan->limits, &plan->course->bounds[i]))
      return TRUE;
  return FALSE;
}

gboolean cornu_piece_follows_corner(const CornuPath *path, guint piece) {
  if (piece == 0)
    return TRUE;
  const CornuPiece *before = &path->pieces[piece - 1], *after = &path->pieces[piece];
  CornuPathPoint a, b;
  cornu_piece_eval(before, before->length, &a);
  cornu_piece_eval(after, 0, &b);
  return before->reverse != after->reverse || fabs(cornu_angle_wrap(b.direction - a.direction)) > CORNER_ANGLE;
}
