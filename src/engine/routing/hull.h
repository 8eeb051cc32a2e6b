/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small convex shapes and the exact gaps between them. */
#pragma once

#include "engine/math/vec2.h"

/* Upright. */
typedef struct {
  CornuVec2 low, high;
} CornuBox;

#define CORNU_BOX_EMPTY ((CornuBox){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline CornuBox cornu_box_union(CornuBox a, CornuBox b) {
  return (CornuBox){{MIN(a.low.x, b.low.x), MIN(a.low.y, b.low.y)}, {MAX(a.high.x, b.high.x), MAX(a.high.y, b.high.y)}};
}
static inline CornuBox cornu_box_include(CornuBox box, CornuVec2 point) {
  return cornu_box_union(box, (CornuBox){point, point});
}
static inline CornuBox cornu_box_grow(CornuBox box, double by) {
  return (CornuBox){{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}
static inline gboolean cornu_box_meets(CornuBox a, CornuBox b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}
static inline CornuVec2 cornu_box_size(CornuBox box) {
  return cornu_vec2_sub(box.high, box.low);
}
static inline CornuVec2 cornu_box_centre(CornuBox box) {
  return cornu_vec2_step(box.low, cornu_box_size(box), 0.5);
}

/* Counter-clockwise. */
static inline void cornu_box_corners(CornuBox box, CornuVec2 corners[4]) {
  corners[0] = box.low;
  corners[1] = (CornuVec2){box.high.x, box.low.y};
  corners[2] = box.high;
  corners[3] = (CornuVec2){box.low.x, box.high.y};
}

/* The best so far of a search for the nearest thing. Starting with a finite gap limits the search. */
typedef struct {
  double gap;   /* 0 on contact */
  CornuVec2 at; /* on the thing; when they overlap, a point near the overlap */
} CornuNearest;

static inline gboolean cornu_nearest_lower(CornuNearest *nearest, double gap, CornuVec2 at) {
  if (!(gap < nearest->gap))
    return FALSE;
  *nearest = (CornuNearest){gap, at};
  return TRUE;
}

#define CORNU_HULL_MAX_POINTS 8

/* A convex polygon, which may be only a segment or a point. Side i leaves point i. */
typedef struct {
  guint n;
  CornuVec2 points[CORNU_HULL_MAX_POINTS];  /* counter-clockwise */
  CornuVec2 normals[CORNU_HULL_MAX_POINTS]; /* outward and unit; zero on a side with no length */
  double lengths[CORNU_HULL_MAX_POINTS];
  double reaches[CORNU_HULL_MAX_POINTS]; /* how far the shape extends from points[0] along each normal */
  CornuBox box;
} CornuHull;

/* The hull of 1 to CORNU_HULL_MAX_POINTS points in any order. */
void cornu_hull_init(CornuHull *hull, const CornuVec2 *points, guint n);

/* The same for points that already run counter-clockwise round a convex shape. */
void cornu_hull_init_convex(CornuHull *hull, const CornuVec2 *points, guint n);

/* Quick, and never above the gap to `box`. */
double cornu_hull_box_bound(const CornuHull *hull, CornuBox box);

/* Each lowers `nearest` to the gap between the hull and a solid shape. */
void cornu_hull_approach_box(const CornuHull *hull, CornuBox box, CornuNearest *nearest);
void cornu_hull_approach_segment(const CornuHull *hull, CornuVec2 a, CornuVec2 b, CornuNearest *nearest);
void cornu_hull_approach_circle(const CornuHull *hull, CornuVec2 centre, double radius, CornuNearest *nearest);
