/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What formats without timing ask of a course. */
#include "formats/geometry/stretches.h"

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

gboolean cornu_plan_pauses(const CornuPlan *plan) {
  for (guint i = 0; i < plan->path->n_visits; i++) {
    const CornuWaypoint *waypoint = cornu_route_waypoint(&plan->route, plan->path->visits[i].waypoint);
    if (waypoint->wait > 0 || (i > 0 && i + 1 < plan->path->n_visits && cornu_waypoint_stops(waypoint)))
      return TRUE;
  }
  return plan->uninterrupted != NULL;
}
