/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A polynomial piece, evaluated by arc length.
 *
 * Read as a complex function, the velocity has zeros off the real axis, and they alone make the speed hard to
 * integrate and the curvature spike. The parameter is cut into spans that are short beside their distance from
 * those zeros. On such a span a small Gaussian rule is exact to rounding, so only its ends are stored. */
#include "engine/math/lanes.h"
#include "engine/path/shape-private.h"

/* The velocity has no zero within this many half-widths of a span's middle. */
#define CLEAR_RADIUS 2.5
/* A curve with no cusp stays far from both of these. */
#define LEAST_WIDTH 0x1p-30
#define MAX_NODES 1024
/* The inversion's error is the fourth power of its last step, as a share of the span. */
#define LAST_STEP 1e-3
#define MAX_STEPS 8
/* Up to this, the series of the arc tangent below is exact to rounding. */
#define SMALL_TANGENT 0.2

/* Most of the planner's time is spent here, so this code is compiled once for each degree, with no loops left. */
#define SPECIALISED static inline __attribute__((always_inline))

/* Two numbers that the processor works on at once. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double))));

/* The first two derivatives of the arc length by u. */
typedef struct {
  double speed, rate;
} Pace;

typedef struct {
  double u, s, direction;
  Pace pace;
  CornuVec2 tangent;
} Node;

/* Each half is held as a Taylor series about its own end, so that the ends are exact. */
struct CornuPolynomial {
  int degree, n_nodes;
  Node *nodes;
  Pair terms[]; /* degree + 1 about u = 0, then as many about u = 1 */
};

typedef struct {
  const Pair *terms;
  int degree;
  double origin;
} Half;

/* Taylor coefficients about some point. */
typedef struct {
  CornuVec2 c[CORNU_MAX_DEGREE + 1];
} Series;

static inline CornuVec2 vec2_of(Pair pair) {
  return (CornuVec2){pair[0], pair[1]};
}

static inline Pair pair_of(CornuVec2 vector) {
  return (Pair){vector.x, vector.y};
}

SPECIALISED Half half_at(const Pair *terms, int degree, double u) {
  return u < 0.5 ? (Half){terms, degree, 0} : (Half){terms + degree + 1, degree, 1};
}

SPECIALISED Series expand(Half half, double u) {
  Pair terms[CORNU_MAX_DEGREE + 1];
  Series series;
#pragma GCC unroll 8
  for (int k = 0; k <= CORNU_MAX_DEGREE; k++)
    terms[k] = k <= half.degree ? half.terms[k] : (Pair){0, 0};
#pragma GCC unroll 8
  for (int j = 0; j <= CORNU_MAX_DEGREE; j++) {
#pragma GCC unroll 8
    for (int k = half.degree - 1; k >= j; k--)
      terms[k] += (u - half.origin) * terms[k + 1];
    series.c[j] = vec2_of(terms[j]);
  }
  return series;
}

SPECIALISED Pace pace_of(const Series *series) {
  double speed = cornu_vec2_length(series->c[1]);
  return (Pace){speed, 2 * cornu_vec2_dot(series->c[1], series->c[2]) / speed};
}

/* The signed arc length over at most half a span. The rule takes the paces at the ends, which are known anyway, and
 * the speed at the roots of 33x⁴ − 18x² + 1. Like six Gauss–Legendre points, it is exact up to degree 11. */
SPECIALISED double arc_length(Half half, double from, Pace at_from, double to, Pace at_to) {
  static const CornuLanes nodes = {-0.6947465906068657451, -0.2505628070857315810, 0.2505628070857315810,
                                   0.6947465906068657451};
  static const CornuLanes weights = {0.3800412240424289441, 0.4913873473861424844, 0.4913873473861424844,
                                     0.3800412240424289441};
  static const double speed_weight = 0.1285714285714285714, rate_weight = 0.0047619047619047619;
  double radius = (to - from) / 2;
  CornuLanes t = (from - half.origin + radius) + radius * nodes, x = {0}, y = {0}, speeds;
#pragma GCC unroll 8
  for (int k = half.degree; k > 0; k--) {
    Pair term = (double)k * half.terms[k];
    x = k == half.degree ? CORNU_LANES_OF(term[0]) : x * t + term[0];
    y = k == half.degree ? CORNU_LANES_OF(term[1]) : y * t + term[1];
  }
  CornuLanes squares = x * x + y * y;
  for (int lane = 0; lane < CORNU_LANES; lane++)
    speeds[lane] = sqrt(squares[lane]);
  double ends = speed_weight * (at_from.speed + at_to.speed) + rate_weight * radius * (at_from.rate - at_to.rate);
  return (cornu_lanes_dot(&weights, &speeds) + ends) * radius;
}

/* The angle of a unit tangent that is within a span of the node. */
static inline double direction_from(const Node *node, CornuVec2 tangent) {
  double t = cornu_vec2_cross(node->tangent, tangent) / (1 + cornu_vec2_dot(node->tangent, tangent));
  if (!(fabs(t) < SMALL_TANGENT))
    return node->direction + 2 * atan(t);
  double square = t * t;
  Pair sums = {1.0 / 21, -1.0 / 23};
#pragma GCC unroll 8
  for (int k = 17; k > 0; k -= 4)
    sums = sums * (square * square) + (Pair){1.0 / k, -1.0 / (k + 2)};
  return node->direction + 2 * t * (sums[0] + square * sums[1]);
}

SPECIALISED Node node_at(Half half, double u, const Node *before) {
  Series series = expand(half, u);
  Node node = {u, .pace = pace_of(&series)};
  node.tangent = cornu_vec2_scale(series.c[1], 1 / node.pace.speed);
  if (before == NULL) {
    node.direction = cornu_vec2_angle(node.tangent);
    return node;
  }
  double middle = (before->u + u) / 2;
  series = expand(half, middle);
  Pace pace = pace_of(&series);
  node.s = before->s +
           (arc_length(half, before->u, before->pace, middle, pace) + arc_length(half, middle, pace, u, node.pace));
  node.direction = direction_from(before, node.tangent);
  return node;
}

/* By Rouché's theorem: the velocity's constant term outweighs all the others. */
SPECIALISED gboolean has_no_zero_near(Half half, double u, double radius) {
  Series series = expand(half, u);
  double others = 0;
#pragma GCC unroll 8
  for (int k = half.degree; k >= 2; k--)
    others = (others + k * cornu_vec2_length(series.c[k])) * radius;
  return others * others < cornu_vec2_dot(series.c[1], series.c[1]);
}

/* Spans are made by halving, so none straddles the middle. Returns the number of nodes. */
SPECIALISED int tabulate(const Pair *terms, int degree, Node nodes[MAX_NODES]) {
  nodes[0] = node_at(half_at(terms, degree, 0), 0, NULL);
  int count = 1;
  for (double u = 0, width = 0.5; u < 1; count++) {
    Half half = half_at(terms, degree, u);
    gboolean has_room = count < MAX_NODES + 2 * ilogb(LEAST_WIDTH);
    while (has_room && width > LEAST_WIDTH && !has_no_zero_near(half, u + width / 2, CLEAR_RADIUS * width / 2))
      width /= 2;
    u += width;
    nodes[count] = node_at(half, u, &nodes[count - 1]);
    while (width < 0.5 && (gint64)(u / width) % 2 == 0)
      width *= 2;
  }
  return count;
}

/* Taylor coefficients are binomial multiples of the differences of the control points. */
SPECIALISED void expand_at_ends(const CornuBezier *curve, int degree, Pair *start, Pair *end) {
  Pair differences[CORNU_MAX_DEGREE];
#pragma GCC unroll 8
  for (int k = 0; k < degree; k++)
    differences[k] = pair_of(curve->legs[k]);
  double binomial = 1;
  start[0] = pair_of(curve->from);
  end[0] = pair_of(curve->to);
#pragma GCC unroll 8
  for (int k = 1; k <= degree; k++) {
    binomial = binomial * (degree - k + 1) / k;
    start[k] = binomial * differences[0];
    end[k] = binomial * differences[degree - k];
#pragma GCC unroll 8
    for (int j = 0; j < degree - k; j++)
      differences[j] = differences[j + 1] - differences[j];
  }
}

SPECIALISED CornuPolynomial *new_of_degree(const CornuBezier *curve, int degree) {
  Pair terms[2 * (CORNU_MAX_DEGREE + 1)];
  Node nodes[MAX_NODES];
  expand_at_ends(curve, degree, terms, terms + degree + 1);
  int n_terms = 2 * (degree + 1), n_nodes = tabulate(terms, degree, nodes);
  CornuPolynomial *self = g_malloc(sizeof *self + n_terms * sizeof *terms + n_nodes * sizeof *nodes);
  *self = (CornuPolynomial){degree, n_nodes, (Node *)(self->terms + n_terms)};
  memcpy(self->terms, terms, n_terms * sizeof *terms);
  memcpy(self->nodes, nodes, n_nodes * sizeof *nodes);
  return self;
}

CornuPolynomial *cornu_polynomial_new(const CornuBezier *curve, double *length) {
  g_assert(curve->degree == 3 || curve->degree == 5 || curve->degree == 7);
  CornuPolynomial *self = curve->degree == 3   ? new_of_degree(curve, 3)
                          : curve->degree == 5 ? new_of_degree(curve, 5)
                                               : new_of_degree(curve, 7);
  *length = self->nodes[self->n_nodes - 1].s;
  return self;
}

static const Node *find_span(const CornuPolynomial *self, double s) {
  const Node *span = self->nodes;
  for (int count = self->n_nodes - 1; count > 1; count -= count / 2)
    span = span[count / 2].s <= s ? span + count / 2 : span;
  return span;
}

/* The step from `u` to where the arc length is `s`, to third order. */
SPECIALISED double step_to(Half half, const Node *node, double u, double s) {
  Series series = expand(half, u);
  const CornuVec2 *c = series.c;
  double inverse = 1 / cornu_vec2_dot(c[1], c[1]);
  double second = cornu_vec2_dot(c[1], c[2]) * inverse;
  double third = (cornu_vec2_dot(c[1], c[3]) + 2.0 / 3 * cornu_vec2_dot(c[2], c[2])) * inverse;
  double speed = cornu_vec2_length(c[1]);
  double distance = s - node->s - arc_length(half, node->u, node->pace, u, (Pace){speed, 2 * second * speed});
  double step = distance * (speed * inverse);
  return step - step * step * (second - step * (8.0 / 3 * second * second - third));
}

/* A cubic through the span's ends gives a first guess, and one step from there is nearly always enough. */
SPECIALISED double parameter_at(Half half, const Node *span, const Node *nearer, double s) {
  if (s == nearer->s)
    return nearer->u;
  double width = span[1].u - span[0].u, length = span[1].s - span[0].s, t = (s - span[0].s) / length;
  double bulge = (1 - t) * (length / span[0].pace.speed - width) - t * (length / span[1].pace.speed - width);
  double u = span[0].u + t * width + t * (1 - t) * bulge;
  for (int i = 0; i < MAX_STEPS; i++) {
    double step = step_to(half, nearer, u, s);
    u += step;
    if (!(fabs(step) > LAST_STEP * width))
      break;
    u = CLAMP(u, span[0].u, span[1].u);
  }
  return u;
}

SPECIALISED void eval_of_degree(const CornuPolynomial *self, int degree, double s, CornuPathPoint *point) {
  const Node *span = find_span(self, s), *nearer = span + (s - span[0].s > span[1].s - s);
  Half half = half_at(self->terms, degree, span->u);
  Series series = expand(half, parameter_at(half, span, nearer, s));
  const CornuVec2 *c = series.c;

  /* Derivatives by a parameter that has unit speed here, along the tangent (t) and across it (n). */
  double k1 = 1 / cornu_vec2_length(c[1]), k2 = k1 * k1;
  CornuVec2 tangent = cornu_vec2_scale(c[1], k1);
  double t2 = 2 * k2 * cornu_vec2_dot(tangent, c[2]), n2 = 2 * k2 * cornu_vec2_cross(tangent, c[2]);
  double t3 = 6 * k2 * k1 * cornu_vec2_dot(tangent, c[3]), n3 = 6 * k2 * k1 * cornu_vec2_cross(tangent, c[3]);
  double n4 = 24 * k2 * k2 * cornu_vec2_cross(tangent, c[4]);
  *point = (CornuPathPoint){
      .position = c[0],
      .tangent = tangent,
      .direction = direction_from(nearer, tangent),
      .curvature = n2,
      .curvature_d1 = n3 - 3 * t2 * n2,
      .curvature_d2 = n4 - 6 * t2 * n3 + n2 * (15 * t2 * t2 - 4 * t3 - 3 * n2 * n2),
  };
}

CORNU_WIDE void cornu_polynomial_eval(const CornuPolynomial *polynomial, double s, CornuPathPoint *point) {
  if (polynomial->degree == 3)
    eval_of_degree(polynomial, 3, s, point);
  else if (polynomial->degree == 5)
    eval_of_degree(polynomial, 5, s, point);
  else
    eval_of_degree(polynomial, 7, s, point);
}

void cornu_polynomial_list_breaks(const CornuPolynomial *polynomial, GArray *breaks) {
  for (int i = 1; i + 1 < polynomial->n_nodes; i++)
    g_array_append_val(breaks, polynomial->nodes[i].s);
}

guint cornu_polynomial_control_points(const CornuPolynomial *polynomial, CornuVec2 *points) {
  guint n = polynomial->degree;
  CornuVec2 differences[CORNU_MAX_DEGREE + 1] = {{0, 0}};
  double binomial = 1;
  for (guint k = 1; k <= n; k++) {
    binomial = binomial * (n - k + 1) / k;
    differences[k] = vec2_of(polynomial->terms[k] / binomial);
  }
  for (guint k = 0; k < n; k++) {
    points[k] = cornu_vec2_add(vec2_of(polynomial->terms[0]), differences[0]);
    for (guint j = 0; j < n; j++)
      differences[j] = cornu_vec2_add(differences[j], differences[j + 1]);
  }
  points[n] = vec2_of(polynomial->terms[n + 1]);
  return n + 1;
}
