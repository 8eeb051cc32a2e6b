/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cubic Bézier curves, which several formats use for geometry, and a path as a chain of them. */
#include "formats/geometry/cubic.h"

#define N_CHECKS 16
#define N_LENGTH_STEPS 64
#define N_LOCATE_STEPS 6
#define MAX_HALVINGS 20

/* Of the tolerance. Less than this of a piece is what rounding leaves at the end of a range. */
#define SLIVER 1e-3

static CornuVec2 mix(CornuVec2 a, CornuVec2 b, double share) {
  return share == 1 ? b : cornu_vec2_step(a, cornu_vec2_sub(b, a), share);
}

/* De Casteljau's scheme with a parameter of its own for each level. */
static CornuVec2 blossom(const CornuCubic *cubic, double u, double v, double w) {
  const CornuVec2 *p = cubic->p;
  CornuVec2 a = mix(p[0], p[1], u), b = mix(p[1], p[2], u), c = mix(p[2], p[3], u);
  return mix(mix(a, b, v), mix(b, c, v), w);
}

static CornuVec2 velocity_at(const CornuCubic *cubic, double u) {
  return cornu_vec2_scale(cornu_vec2_sub(blossom(cubic, u, u, 1), blossom(cubic, u, u, 0)), 3);
}

CornuCubic cornu_cubic_line(CornuVec2 from, CornuVec2 to) {
  return (CornuCubic){{from, mix(from, to, 1.0 / 3), mix(from, to, 2.0 / 3), to}};
}

CornuVec2 cornu_cubic_at(const CornuCubic *cubic, double u) {
  return blossom(cubic, u, u, u);
}

CornuCubic cornu_cubic_part(const CornuCubic *cubic, double from, double to) {
  return (CornuCubic){{blossom(cubic, from, from, from), blossom(cubic, from, from, to), blossom(cubic, from, to, to),
                       blossom(cubic, to, to, to)}};
}

double cornu_cubic_length(const CornuCubic *cubic) {
  double sum = 0;
  for (int i = 0; i <= N_LENGTH_STEPS; i++) {
    double weight = i == 0 || i == N_LENGTH_STEPS ? 1 : 2 + 2 * (i % 2); /* Simpson's rule */
    sum += weight * cornu_vec2_length(velocity_at(cubic, (double)i / N_LENGTH_STEPS));
  }
  return sum / (3 * N_LENGTH_STEPS);
}

double cornu_cubic_locate(const CornuCubic *cubic, CornuVec2 point, double guess) {
  double u = guess;
  for (int i = 0; i < N_LOCATE_STEPS; i++) {
    CornuVec2 velocity = velocity_at(cubic, u);
    double step =
        cornu_vec2_dot(cornu_vec2_sub(point, cornu_cubic_at(cubic, u)), velocity) / cornu_vec2_dot(velocity, velocity);
    if (!isfinite(step))
      break;
    u = fmin(fmax(u + step, 0), 1);
  }
  return u;
}

static gboolean stays_close(const CornuCubic *cubic, const CornuPiece *piece, double from, double to,
                            double tolerance) {
  for (int i = 1; i < N_CHECKS; i++) {
    double share = (double)i / N_CHECKS;
    CornuPathPoint point;
    cornu_piece_eval(piece, from + share * (to - from), &point);
    CornuVec2 nearest = cornu_cubic_at(cubic, cornu_cubic_locate(cubic, point.position, share));
    if (!(cornu_vec2_distance(nearest, point.position) <= tolerance))
      return FALSE;
  }
  return TRUE;
}

static void fit_piece(const CornuPiece *piece, double from, double to, double tolerance, int depth, GArray *cubics) {
  CornuPathPoint a, b;
  cornu_piece_eval(piece, from, &a);
  cornu_piece_eval(piece, to, &b);
  /* These handles are the best for a circular arc. */
  double turn = fmin(fabs(b.direction - a.direction), G_PI);
  double handle = cornu_vec2_distance(a.position, b.position) / (3 * pow(cos(turn / 4), 2));
  CornuFittedCubic fitted = {
      {{a.position, cornu_vec2_step(a.position, a.tangent, handle), cornu_vec2_step(b.position, b.tangent, -handle),
        b.position}},
      piece->start + from,
      piece->start + to,
  };
  if (piece->kind == CORNU_PIECE_LINE || depth == MAX_HALVINGS ||
      (turn < G_PI && stays_close(&fitted.cubic, piece, from, to, tolerance))) {
    g_array_append_val(cubics, fitted);
    return;
  }
  fit_piece(piece, from, (from + to) / 2, tolerance, depth + 1, cubics);
  fit_piece(piece, (from + to) / 2, to, tolerance, depth + 1, cubics);
}

GArray *cornu_cubics_fit(const CornuPath *path, double from, double to, double tolerance) {
  GArray *cubics = g_array_new(FALSE, FALSE, sizeof(CornuFittedCubic));
  double sliver = fmin(SLIVER * tolerance, (to - from) / 4);
  for (guint i = cornu_path_find_piece(path, from + sliver); i < path->n_pieces; i++) {
    const CornuPiece *piece = &path->pieces[i];
    if (piece->start >= to - sliver && cubics->len > 0)
      break;
    double begin = fmax(from - piece->start, 0), end = fmin(to - piece->start, piece->length);
    CornuVec2 points[CORNU_MAX_CONTROL_POINTS];
    if (begin <= sliver && end >= piece->length - sliver && cornu_piece_control_points(piece, points) == 4) {
      CornuFittedCubic own = {{{points[0], points[1], points[2], points[3]}}, piece->start, piece->start + end};
      g_array_append_val(cubics, own);
    } else {
      fit_piece(piece, begin, end, tolerance, 0, cubics);
    }
  }
  return cubics;
}
