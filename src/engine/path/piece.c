/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One piece of a path, of any kind. */
#include "engine/math/clothoid.h"
#include "engine/path/batch.h"
#include "engine/path/shape-private.h"

/* rad. An arc or a clothoid turns by at most this between breaks, as a polynomial's span does. */
#define MAX_TURN_BETWEEN_BREAKS 0.6

static void spiral_eval(const CornuPiece *piece, double s, CornuPathPoint *point) {
  const CornuSpiral *spiral = piece->shape;
  if (piece->kind == CORNU_PIECE_LINE) {
    /* From the nearer end, so that both are exact. */
    CornuVec2 position = 2 * s < piece->length ? cornu_vec2_step(spiral->from, spiral->tangent, s)
                                               : cornu_vec2_step(spiral->to, spiral->tangent, s - piece->length);
    *point = (CornuPathPoint){position, spiral->tangent, spiral->direction};
    return;
  }
  CornuClothoid so_far = {s, spiral->curvature, spiral->sharpness};
  double direction = spiral->direction + cornu_clothoid_turn(so_far);
  *point = (CornuPathPoint){
      .position = cornu_vec2_add(spiral->from, cornu_clothoid_chord(so_far, spiral->direction)),
      .tangent = cornu_vec2_unit(direction),
      .direction = direction,
      .curvature = cornu_clothoid_end_curvature(so_far),
      .curvature_d1 = spiral->sharpness,
  };
}

static inline double clamp_to(const CornuPiece *piece, double s) {
  return s > 0 ? MIN(s, piece->length) : 0;
}

void cornu_piece_eval(const CornuPiece *piece, double s, CornuPathPoint *point) {
  s = clamp_to(piece, s);
  if (piece->kind == CORNU_PIECE_POLYNOMIAL)
    cornu_polynomial_eval(piece->shape, &s, 1, point);
  else
    spiral_eval(piece, s, point);
}

void cornu_piece_eval_batch(const CornuPiece *piece, const double *s, guint count, CornuPathPoint *points) {
  double inside[CORNU_BATCH] = {0};
  for (guint i = 0; i < count; i++) {
    inside[i] = clamp_to(piece, s[i]);
    if (piece->kind != CORNU_PIECE_POLYNOMIAL)
      spiral_eval(piece, inside[i], &points[i]);
  }
  if (piece->kind == CORNU_PIECE_POLYNOMIAL)
    cornu_polynomial_eval(piece->shape, inside, count, points);
}

void cornu_piece_list_breaks(const CornuPiece *piece, GArray *breaks) {
  if (piece->kind == CORNU_PIECE_POLYNOMIAL) {
    cornu_polynomial_list_breaks(piece->shape, breaks);
    return;
  }
  const CornuSpiral *spiral = piece->shape;
  double peak = MAX(fabs(spiral->curvature), fabs(spiral->curvature + spiral->sharpness * piece->length));
  guint n_parts = 1 + (guint)(peak * piece->length / MAX_TURN_BETWEEN_BREAKS);
  for (guint i = 1; i < n_parts; i++) {
    double s = piece->length * i / n_parts;
    g_array_append_val(breaks, s);
  }
}

guint cornu_piece_control_points(const CornuPiece *piece, CornuVec2 points[CORNU_MAX_CONTROL_POINTS]) {
  G_STATIC_ASSERT(CORNU_MAX_DEGREE < CORNU_MAX_CONTROL_POINTS);
  return piece->kind == CORNU_PIECE_POLYNOMIAL ? cornu_polynomial_control_points(piece->shape, points) : 0;
}
