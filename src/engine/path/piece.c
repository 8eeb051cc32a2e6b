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

void cornu_piece_eval(const CornuPiece *piece, double s, CornuPathPoint *point) {
  s = s > 0 ? MIN(s, piece->length) : 0;
  if (piece->kind == CORNU_PIECE_POLYNOMIAL)
    cornu_polynomial_eval(piece->shape, s, point);
  else
    spiral_eval(piece, s, point);
}

static inline void line_eval_pack(const CornuPiece *piece, const CornuLanes *s, CornuPathLanes *points) {
  const CornuSpiral *line = piece->shape;
  CornuLaneMask early = 2 * *s < piece->length;
  CornuLanes beyond = *s - piece->length;
  *points = (CornuPathLanes){
      CORNU_LANES_PICK(early, line->from.x + *s * line->tangent.x, line->to.x + beyond * line->tangent.x),
      CORNU_LANES_PICK(early, line->from.y + *s * line->tangent.y, line->to.y + beyond * line->tangent.y),
      CORNU_LANES_OF(line->tangent.x),
      CORNU_LANES_OF(line->tangent.y),
      CORNU_LANES_OF(line->direction),
  };
}

static void eval_lane_by_lane(const CornuPiece *piece, const CornuLanes *s, CornuPathLanes *points) {
  for (int lane = 0; lane < CORNU_LANES; lane++) {
    CornuPathPoint point;
    cornu_piece_eval(piece, (*s)[lane], &point);
    points->x[lane] = point.position.x;
    points->y[lane] = point.position.y;
    points->tangent_x[lane] = point.tangent.x;
    points->tangent_y[lane] = point.tangent.y;
    points->direction[lane] = point.direction;
    points->curvature[lane] = point.curvature;
    points->curvature_d1[lane] = point.curvature_d1;
    points->curvature_d2[lane] = point.curvature_d2;
  }
}

CORNU_WIDE void cornu_piece_eval_packs(const CornuPiece *piece, const CornuLanes *s, guint n_packs,
                                       CornuPackFlags flags, CornuPathLanes *points) {
  g_assert(n_packs >= 1 && n_packs <= CORNU_MAX_PACKS);
  CornuLanes inside[CORNU_MAX_PACKS];
  for (guint p = 0; p < n_packs; p++)
    inside[p] = CORNU_LANES_CLAMP(s[p], piece->length);
  if (piece->kind == CORNU_PIECE_POLYNOMIAL &&
      cornu_polynomial_eval_packs(piece->shape, inside, n_packs, flags, points))
    return;
  for (guint p = 0; p < n_packs; p++) {
    if (piece->kind == CORNU_PIECE_LINE)
      line_eval_pack(piece, &inside[p], &points[p]);
    else
      eval_lane_by_lane(piece, &inside[p], &points[p]);
  }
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
