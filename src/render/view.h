/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of the map that a picture shows. Pixels count right and down from its top left corner. */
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

/* Shortens the segment to the part inside the box; FALSE when there is none. */
gboolean cornu_box_clip_segment(CornuBox box, CornuVec2 *from, CornuVec2 *to);

/* The share (0 to 1) of the way from `from` to `to` at which the segment is nearest to `point`. */
double cornu_segment_nearest_share(CornuVec2 from, CornuVec2 to, CornuVec2 point);

typedef struct {
  CornuVec2 centre;
  double scale;         /* pixels per metre */
  double width, height; /* pixels */
} CornuView;

static inline CornuVec2 cornu_view_to_pixel(const CornuView *view, CornuVec2 place) {
  return (CornuVec2){view->width / 2 + (place.x - view->centre.x) * view->scale,
                     view->height / 2 - (place.y - view->centre.y) * view->scale};
}

static inline CornuVec2 cornu_view_to_place(const CornuView *view, CornuVec2 pixel) {
  return (CornuVec2){view->centre.x + (pixel.x - view->width / 2) / view->scale,
                     view->centre.y - (pixel.y - view->height / 2) / view->scale};
}

/* The places in view or within `margin` pixels of it. */
CornuBox cornu_view_box(const CornuView *view, double margin);

/* Shows all of `box` with `margin` pixels to spare. An empty box or a single point gets a room-sized view. */
void cornu_view_fit(CornuView *view, CornuBox box, double margin);

/* Keeps the place under `pixel` where it is. The scale stays within what doubles can resolve there. */
void cornu_view_zoom(CornuView *view, double factor, CornuVec2 pixel);

/* Moves the picture by `pixels`. */
void cornu_view_pan(CornuView *view, CornuVec2 pixels);
