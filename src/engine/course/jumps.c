/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells a jump from rounding. */
#include "engine/course/rig.h"

#include <float.h>

/* A kink below this, in rad, is no corner. At 1 m/s it is a step of 1 nm/s. */
#define LEAST_KINK 1e-9
/* Coordinates are off by this many roundings, but never blamed for a kink above the second, in rad. */
#define ROUNDINGS 8
#define GREATEST_ROUNDING_KINK 1e-6
/* Each derivative of a polynomial piece has about this many times the error of the one before, per unit of length. */
#define ERROR_GROWTH 8

/* Written so that NAN is a jump. */
static gboolean differ(double a, double b, double tolerance) {
  return !(fabs(a - b) <= tolerance);
}

/* As cornu_pieces_jump_order, for the second piece mirrored when `sign` is −1. */
static guint compare_ends(const CornuPathPoint ends[2], double sign, double kink, double growth) {
  const CornuPathPoint *a = &ends[0], *b = &ends[1];
  if (!(cornu_vec2_distance(a->tangent, cornu_vec2_scale(b->tangent, sign)) <= kink))
    return 1;
  if (differ(a->curvature, sign * b->curvature, kink * growth))
    return 2;
  if (differ(a->curvature_d1, b->curvature_d1, kink * growth * growth + LEAST_KINK * fabs(a->curvature_d1)))
    return 3;
  return differ(a->curvature_d2, sign * b->curvature_d2,
                kink * growth * growth * growth + LEAST_KINK * fabs(a->curvature_d2))
             ? 4
             : 5;
}

guint cornu_pieces_jump_order(const CornuPiece *pieces[2], const CornuPathPoint ends[2], guint *nose) {
  double rounding = ROUNDINGS * DBL_EPSILON * (fabs(ends[0].position.x) + fabs(ends[0].position.y));
  double kink = LEAST_KINK + fmin(rounding / fmin(pieces[0]->length, pieces[1]->length), GREATEST_ROUNDING_KINK);
  /* Lines, arcs and clothoids know their curvature exactly, however short they are. */
  double length = fmax(pieces[0]->length, pieces[1]->length);
  for (guint i = 0; i < 2; i++)
    if (pieces[i]->kind == CORNU_PIECE_POLYNOMIAL)
      length = fmin(length, pieces[i]->length);
  double growth = ERROR_GROWTH * fmax(1 / length, fmin(fabs(ends[0].curvature), fabs(ends[1].curvature)));

  guint order = compare_ends(ends, 1, kink, growth);
  *nose = pieces[0]->reverse == pieces[1]->reverse ? order : compare_ends(ends, -1, kink, growth);
  return order;
}

guint cornu_course_jump_order(const CornuCourse *course, guint stretch, guint channel) {
  const guint8 *jumps = cornu_rig_detail(course->rig, stretch)->jumps;
  guint order = CORNU_NO_JUMP;
  for (guint source = 0; source < CORNU_N_SOURCES; source++)
    if (course->rig->machine.sources[channel] & (1U << source))
      order = MIN(order, jumps[source]);
  return order;
}
