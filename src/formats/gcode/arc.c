/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The geometry of G2 and G3. */
#include "formats/gcode/program.h"

#include "document/error.h"

#include <glib/gi18n-lib.h>

/* LinuxCNC's rule for the radii at an arc's two ends: they may differ by this many m or by this share, but never by a
 * hundred times the former. */
#define RADIUS_SLACK 2.8e-5
#define RADIUS_SHARE 1e-3

/* m. Ends this close are the same number, reached by different sums. */
#define SAME_END 1e-11

static gboolean find_centre(CornuGcodeMove *move, gboolean clockwise, double radius, GError **error) {
  CornuVec2 chord = cornu_vec2_sub(move->to, move->from);
  double half = cornu_vec2_length(chord) / 2;
  if (half <= SAME_END)
    return cornu_fail(error, _("An arc given by R cannot end where it starts. Use I and J for a full circle."));
  if (half - fabs(radius) > RADIUS_SLACK)
    return cornu_fail(error, _("The radius R is too small to reach the end of the arc."));
  double side = clockwise == (radius > 0) ? -1 : 1;
  double offset = side * sqrt(fmax(radius * radius - half * half, 0));
  move->centre =
      cornu_vec2_step(cornu_vec2_step(move->from, chord, 0.5), (CornuVec2){-chord.y, chord.x}, offset / (2 * half));
  return TRUE;
}

gboolean cornu_gcode_shape_arc(CornuGcodeMove *move, gboolean clockwise, double radius, GError **error) {
  if (!isnan(radius) && !find_centre(move, clockwise, radius, error))
    return FALSE;
  CornuVec2 start = cornu_vec2_sub(move->from, move->centre), end = cornu_vec2_sub(move->to, move->centre);
  double start_radius = cornu_vec2_length(start), end_radius = cornu_vec2_length(end);
  double difference = fabs(end_radius - start_radius);
  if (!(fmin(start_radius, end_radius) > SAME_END))
    return cornu_fail(error, _("The arc has no radius."));
  if (!(difference <= fmin(fmax(RADIUS_SLACK, RADIUS_SHARE * start_radius), 100 * RADIUS_SLACK)))
    return cornu_fail(error,
                      _("The arc starts %g mm from its centre but ends %g mm from it. I and J count from the start of "
                        "the arc unless G90.1 is set."),
                      start_radius * 1000, end_radius * 1000);

  double direction = clockwise ? -1 : 1;
  double turn = direction * atan2(cornu_vec2_cross(start, end), cornu_vec2_dot(start, end));
  move->sweep = direction * (turn * start_radius > SAME_END ? turn : turn + 2 * G_PI);
  return TRUE;
}

double cornu_gcode_move_length(const CornuGcodeMove *move) {
  if (move->sweep == 0)
    return cornu_vec2_distance(move->from, move->to);
  return fabs(move->sweep) * cornu_vec2_distance(move->from, move->centre);
}
