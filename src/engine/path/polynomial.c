/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A polynomial piece, evaluated by arc length.
 *
 * Read as a complex function, the velocity has zeros off the real axis, and they alone make the speed hard to
 * integrate and the curvature spike. The parameter is cut into spans that are short beside their distance from
 * those zeros. On such a span a small Gauss–Legendre rule is exact to rounding, so only its ends are stored. */
#include "engine/path/shape-private.h"

/* The velocity has no zero within this many half-widths of a span's middle. */
#define CLEAR_RADIUS 3.0
/* Spans are dyadic and no narrower than 2 to the minus this; a curve with no cusp needs about 20. */
#define MAX_DEPTH 30
/* The inversion's error is the fourth power of its last step, as a share of the span. */
#define LAST_STEP 1e-3
#define MAX_STEPS 8
#define N_GAUSS 6

typedef struct {
  double u, s, speed, direction;
} Node;

/* Each half is held as a Taylor series about its own end, so that the ends are exact. */
struct CornuPolynomial {
  guint degree, n_nodes;
  Node *nodes;
  CornuVec2 terms[]; /* degree + 1 about u = 0, then as many about u = 1 */
};

typedef struct {
  const CornuVec2 *terms;
  int degree;
  double origin;
} Half;

static Half half_at(const CornuVec2 *terms, guint degree, double u) {
  return u < 0.5 ? (Half){terms, (int)degree, 0} : (Half){terms + degree + 1, (int)degree, 1};
}

/* The first `count` Taylor coefficients about `u`. */
static inline void expand(Half half, double u, int count, CornuVec2 *terms) {
  double t = u - half.origin;
  for (int j = 0; j < count; j++)
    terms[j] = (CornuVec2){0, 0};
  for (int k = half.degree; k >= 0; k--) {
#pragma GCC unroll 8
    for (int j = count - 1; j > 0; j--)
      terms[j] = cornu_vec2_step(terms[j - 1], terms[j], t);
    terms[0] = cornu_vec2_step(half.terms[k], terms[0], t);
  }
}

/* The signed arc length over at most half a span. */
static inline double arc_length(Half half, double from, double to) {
  static const double nodes[N_GAUSS] = {0.033765242898423986, 0.16939530676686774, 0.38069040695840155,
                                        0.61930959304159845,  0.83060469323313226, 0.96623475710157601};
  static const double weights[N_GAUSS] = {0.085662246189585173, 0.18038078652406930, 0.23395696728634552,
                                          0.23395696728634552,  0.18038078652406930, 0.085662246189585173};
  double t[N_GAUSS], x[N_GAUSS] = {0}, y[N_GAUSS] = {0};
  for (int i = 0; i < N_GAUSS; i++)
    t[i] = from - half.origin + (to - from) * nodes[i];
  for (int k = half.degree; k > 0; k--) {
    CornuVec2 term = cornu_vec2_scale(half.terms[k], k);
#pragma GCC unroll 3
    for (int i = 0; i < N_GAUSS; i++) {
      x[i] = x[i] * t[i] + term.x;
      y[i] = y[i] * t[i] + term.y;
    }
  }
  for (int i = 0; i < N_GAUSS; i++)
    t[i] = weights[i] * sqrt(x[i] * x[i] + y[i] * y[i]);
  return ((t[0] + t[5]) + (t[1] + t[4]) + (t[2] + t[3])) * (to - from);
}

static double direction_near(CornuVec2 velocity, double near) {
  double angle = cornu_vec2_angle(velocity);
  return fabs(angle - near) <= G_PI ? angle : angle + 2 * G_PI * round((near - angle) / (2 * G_PI));
}

static Node node_at(Half half, double u, double s, double direction_before) {
  CornuVec2 terms[2];
  expand(half, u, 2, terms);
  return (Node){u, s, cornu_vec2_length(terms[1]), direction_near(terms[1], direction_before)};
}

/* By Rouché's theorem: the velocity's constant term outweighs all the others. */
static gboolean has_no_zero_near(Half half, double u, double radius) {
  CornuVec2 terms[CORNU_MAX_DEGREE + 1];
  expand(half, u, CORNU_MAX_DEGREE + 1, terms);
  double others = 0;
  for (int k = half.degree; k >= 2; k--)
    others = (others + k * cornu_vec2_length(terms[k])) * radius;
  return others < cornu_vec2_length(terms[1]);
}

/* Each of the velocity's zeros costs a few spans at each depth. */
#define MAX_NODES (8 * CORNU_MAX_DEGREE * MAX_DEPTH)

typedef struct {
  Node nodes[MAX_NODES];
  guint n_nodes;
} Table;

/* Extends the table from its last node to `to`. */
static void tabulate(Table *table, Half half, double to, int depth) {
  Node last = table->nodes[table->n_nodes - 1];
  double middle = (last.u + to) / 2;
  gboolean has_room = depth < MAX_DEPTH && table->n_nodes + MAX_DEPTH + 2 < MAX_NODES;
  if (has_room && !has_no_zero_near(half, middle, CLEAR_RADIUS * (to - middle))) {
    tabulate(table, half, middle, depth + 1);
    tabulate(table, half, to, depth + 1);
    return;
  }
  double s = last.s + (arc_length(half, last.u, middle) + arc_length(half, middle, to));
  table->nodes[table->n_nodes++] = node_at(half, to, s, last.direction);
}

/* Taylor coefficients are binomial multiples of the differences of the control points. */
static void expand_at_ends(const CornuBezier *curve, CornuVec2 *start, CornuVec2 *end) {
  CornuBezier work = *curve;
  guint n = curve->degree;
  double binomial = 1;
  start[0] = curve->from;
  end[0] = curve->to;
  for (guint k = 1; k <= n; k++) {
    binomial = binomial * (n - k + 1) / k;
    start[k] = cornu_vec2_scale(work.legs[0], binomial);
    end[k] = cornu_vec2_scale(work.legs[n - k], binomial);
    for (guint j = 0; j + k < n; j++)
      work.legs[j] = cornu_vec2_sub(work.legs[j + 1], work.legs[j]);
  }
}

CornuPolynomial *cornu_polynomial_new(const CornuBezier *curve, double *length) {
  guint degree = curve->degree, n_terms = 2 * (degree + 1);
  CornuVec2 terms[2 * (CORNU_MAX_DEGREE + 1)];
  expand_at_ends(curve, terms, terms + degree + 1);

  Table table;
  table.nodes[0] = node_at(half_at(terms, degree, 0), 0, 0, 0);
  table.n_nodes = 1;
  tabulate(&table, half_at(terms, degree, 0), 0.5, 1);
  tabulate(&table, half_at(terms, degree, 1), 1, 1);
  *length = table.nodes[table.n_nodes - 1].s;

  CornuPolynomial *self = g_malloc(sizeof *self + n_terms * sizeof *terms + table.n_nodes * sizeof(Node));
  self->degree = degree;
  self->n_nodes = table.n_nodes;
  self->nodes = (Node *)(self->terms + n_terms);
  memcpy(self->terms, terms, n_terms * sizeof *terms);
  memcpy(self->nodes, table.nodes, table.n_nodes * sizeof(Node));
  return self;
}

static const Node *find_span(const CornuPolynomial *self, double s) {
  const Node *span = self->nodes;
  for (guint count = self->n_nodes - 1; count > 1; count -= count / 2)
    span = span[count / 2].s <= s ? span + count / 2 : span;
  return span;
}

/* The step in u that adds `distance` to the arc length, to third order. */
static inline double step_by(Half half, double u, double distance) {
  CornuVec2 c[4];
  expand(half, u, 4, c);
  double inverse = 1 / cornu_vec2_dot(c[1], c[1]);
  double second = cornu_vec2_dot(c[1], c[2]) * inverse;
  double third = (cornu_vec2_dot(c[1], c[3]) + 2.0 / 3 * cornu_vec2_dot(c[2], c[2])) * inverse;
  double step = distance * sqrt(inverse);
  return step * (1 - step * (second - step * (8.0 / 3 * second * second - third)));
}

static inline double parameter_at(Half half, const Node *span, double s) {
  double width = span[1].u - span[0].u, length = span[1].s - span[0].s;
  double t = (s - span[0].s) / length;
  if (!(t > 0 && t < 1))
    return t >= 1 ? span[1].u : span[0].u;
  double bulge = (1 - t) * (length / span[0].speed - width) - t * (length / span[1].speed - width);
  double u = span[0].u + t * (width + (1 - t) * bulge);
  const Node *nearer = t < 0.5 ? span : span + 1;
  for (int i = 0; i < MAX_STEPS; i++) {
    double step = step_by(half, u, s - nearer->s - arc_length(half, nearer->u, u));
    u = CLAMP(u + step, span[0].u, span[1].u);
    if (!(fabs(step) > LAST_STEP * width))
      break;
  }
  return u;
}

void cornu_polynomial_eval(const CornuPolynomial *polynomial, double s, CornuPathPoint *point) {
  const Node *span = find_span(polynomial, s);
  Half half = half_at(polynomial->terms, polynomial->degree, span->u);
  CornuVec2 c[5];
  expand(half, parameter_at(half, span, s), 5, c);

  /* Derivatives by a parameter that has unit speed here, along the tangent (t) and across it (n). */
  double k1 = 1 / cornu_vec2_length(c[1]), k2 = k1 * k1;
  CornuVec2 tangent = cornu_vec2_scale(c[1], k1);
  double t2 = 2 * k2 * cornu_vec2_dot(tangent, c[2]), n2 = 2 * k2 * cornu_vec2_cross(tangent, c[2]);
  double t3 = 6 * k2 * k1 * cornu_vec2_dot(tangent, c[3]), n3 = 6 * k2 * k1 * cornu_vec2_cross(tangent, c[3]);
  double n4 = 24 * k2 * k2 * cornu_vec2_cross(tangent, c[4]);
  *point = (CornuPathPoint){
      .position = c[0],
      .tangent = tangent,
      .curvature = n2,
      .curvature_d1 = n3 - 3 * t2 * n2,
      .curvature_d2 = n4 - 6 * t2 * n3 + n2 * (15 * t2 * t2 - 4 * t3 - 3 * n2 * n2),
  };
  point->direction = direction_near(c[1], span->direction);
}

void cornu_polynomial_list_breaks(const CornuPolynomial *polynomial, GArray *breaks) {
  for (guint i = 1; i + 1 < polynomial->n_nodes; i++)
    g_array_append_val(breaks, polynomial->nodes[i].s);
}

guint cornu_polynomial_control_points(const CornuPolynomial *polynomial, CornuVec2 *points) {
  guint n = polynomial->degree;
  CornuVec2 differences[CORNU_MAX_DEGREE + 1] = {{0, 0}};
  double binomial = 1;
  for (guint k = 1; k <= n; k++) {
    binomial = binomial * (n - k + 1) / k;
    differences[k] = cornu_vec2_scale(polynomial->terms[k], 1 / binomial);
  }
  for (guint k = 0; k < n; k++) {
    points[k] = cornu_vec2_add(polynomial->terms[0], differences[0]);
    for (guint j = 0; j < n; j++)
      differences[j] = cornu_vec2_add(differences[j], differences[j + 1]);
  }
  points[n] = polynomial->terms[n + 1];
  return n + 1;
}
