/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/curves/corners.h"

/* rad. The tip of a blend in a corner this acute has a radius of about 1e-4 of its reach, and gains nothing. */
#define LEAST_INNER_ANGLE 0.01
/* rad. A turn this slight is rounding. */
#define LEAST_TURN 1e-14

gboolean cornu_job_rounds_corner(const CornuCurveJob *job, guint i, double turn) {
  if (!cornu_job_leg_before(job, i) || !cornu_job_leg_after(job, i))
    return FALSE;
  if (job->knots[i].stop && job->request->vehicle->type->takes_corners)
    return FALSE;
  return fabs(turn) > LEAST_TURN && fabs(turn) < G_PI - LEAST_INNER_ANGLE;
}

void cornu_corners_fit(const CornuCurveJob *job, CornuCorner *corners, const double *room) {
  guint n = job->n_legs;
  g_autofree double *wanted = g_new(double, n + 1);
  for (guint i = 0; i <= n; i++)
    wanted[i] = corners[i].reach;
  for (guint i = 0; i < n; i++) {
    corners[i].reach = MIN(corners[i].reach, MAX(room[i] / 2, room[i] - wanted[i + 1]));
    corners[i + 1].reach = MIN(corners[i + 1].reach, MAX(room[i] / 2, room[i] - wanted[i]));
  }
  if (job->closed)
    corners[0].reach = corners[n].reach = MIN(corners[0].reach, corners[n].reach);
}

void cornu_job_add_corner(CornuCurveJob *job, guint i, const CornuCorner *corner, CornuBlendFunc add_blend) {
  if (corner->reach == 0) {
    cornu_job_visit(job, i, TRUE);
    return;
  }
  CornuPathBuilder *builder = job->builder;
  builder->blend = TRUE;
  if (i > 0 && i < job->n_legs && !job->knots[i].stop) {
    double start = builder->length;
    add_blend(job, corner, CORNU_BLEND_WHOLE);
    job->visits[i] = (CornuVisit){.s = (start + builder->length) / 2, .joint = -1};
  } else {
    if (i > 0)
      add_blend(job, corner, CORNU_BLEND_FIRST_HALF);
    cornu_job_visit(job, i, FALSE);
    if (i < job->n_legs)
      add_blend(job, corner, CORNU_BLEND_SECOND_HALF);
  }
  builder->blend = FALSE;
}
