/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Upright boxes in the plane. */
#pragma once

#include "engine/math/vec2.h"

typedef struct {
  CornuVec2 min, max;
} CornuBox;

#define CORNU_BOX_EMPTY ((CornuBox){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline gboolean cornu_box_is_empty(CornuBox box) {
  return !(box.min.x <= box.max.x && box.min.y <= box.max.y);
}

/* A NAN is ignored. */
static inline void cornu_box_add(CornuBox *box, CornuVec2 point) {
  box->min = (CornuVec2){MIN(point.x, box->min.x), MIN(point.y, box->min.y)};
  box->max = (CornuVec2){MAX(point.x, box->max.x), MAX(point.y, box->max.y)};
}

static inline CornuBox cornu_box_spanning(CornuVec2 a, CornuVec2 b) {
  return (CornuBox){{MIN(a.x, b.x), MIN(a.y, b.y)}, {MAX(a.x, b.x), MAX(a.y, b.y)}};
}

static inline CornuBox cornu_box_union(CornuBox a, CornuBox b) {
  return (CornuBox){{MIN(a.min.x, b.min.x), MIN(a.min.y, b.min.y)}, {MAX(a.max.x, b.max.x), MAX(a.max.y, b.max.y)}};
}

static inline CornuBox cornu_box_grow(CornuBox box, double margin) {
  return (CornuBox){{box.min.x - margin, box.min.y - margin}, {box.max.x + margin, box.max.y + margin}};
}

static inline CornuVec2 cornu_box_centre(CornuBox box) {
  return cornu_vec2_scale(cornu_vec2_add(box.min, box.max), 0.5);
}

static inline gboolean cornu_box_holds(CornuBox box, CornuVec2 point) {
  return point.x >= box.min.x && point.x <= box.max.x && point.y >= box.min.y && point.y <= box.max.y;
}

static inline gboolean cornu_box_meets(CornuBox a, CornuBox b) {
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline CornuVec2 cornu_box_size(CornuBox box) {
  return cornu_vec2_sub(box.max, box.min);
}

/* Counter-clockwise. */
static inline void cornu_box_corners(CornuBox box, CornuVec2 corners[4]) {
  corners[0] = box.min;
  corners[1] = (CornuVec2){box.max.x, box.min.y};
  corners[2] = box.max;
  corners[3] = (CornuVec2){box.min.x, box.max.y};
}
