/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "render/stroke.h"

#define STRAIGHTNESS 1.2 /* of Cairo's tolerance */
#define BATCH 48         /* segments */

/* Pixels. A nib's time for each segment grows with the square of its width. */
#define WIDEST_NIB 8

static const CornuVec2 nowhere = {NAN, NAN};

CornuStroke cornu_stroke_begin(cairo_t *cr, CornuBox clip, CornuPen pen) {
  cairo_new_path(cr);
  CornuStroke stroke = {.cr = cr,
                        .clip = cornu_box_grow(clip, pen.width),
                        .pen = pen,
                        .nib = cornu_nib_begin(cr),
                        .slack = STRAIGHTNESS * cairo_get_tolerance(cr),
                        .last = nowhere,
                        .skipped = nowhere};
  cornu_nib_dip(&stroke.nib, pen.colour, pen.width);
  return stroke;
}

static void flush(CornuStroke *stroke) {
  if (stroke->n_waiting == 0)
    return;
  cairo_stroke(stroke->cr);
  stroke->n_waiting = 0;
  stroke->joined = FALSE;
}

static void add_to_path(CornuStroke *stroke, CornuVec2 from, CornuVec2 to) {
  /* Cairo starts a dash anew on each subpath. */
  if (stroke->n_waiting >= BATCH || (!stroke->joined && stroke->pen.dash != CORNU_DASH_SOLID))
    flush(stroke);
  if (!stroke->joined || stroke->n_waiting == 0)
    cairo_move_to(stroke->cr, from.x, from.y);
  if (stroke->n_waiting++ == 0)
    cornu_pen_use(stroke->cr, stroke->pen, stroke->travelled + cornu_vec2_distance(stroke->last, from));
  cairo_line_to(stroke->cr, to.x, to.y);
}

static void add_segment(CornuStroke *stroke, CornuVec2 end) {
  CornuVec2 from = stroke->last, to = end;
  if (cornu_box_clip_segment(stroke->clip, &from, &to)) {
    if (stroke->nib.image && stroke->pen.dash == CORNU_DASH_SOLID && stroke->pen.width <= WIDEST_NIB)
      (stroke->joined ? cornu_nib_carry_on : cornu_nib_line)(&stroke->nib, from, to);
    else
      add_to_path(stroke, from, to);
    stroke->joined = cornu_box_holds(stroke->clip, end);
  }
  stroke->travelled += cornu_vec2_distance(stroke->last, end);
  stroke->last = end;
  stroke->skipped = nowhere;
  stroke->reach = 0;
}

static void add_skipped(CornuStroke *stroke) {
  if (!isnan(stroke->skipped.x))
    add_segment(stroke, stroke->skipped);
}

/* Whether one segment from the last point taken to `pixel` would pass all those skipped since. It keeps the wedge of
 * slopes that do, measured from the direction of the first that was far enough to have one. */
static gboolean carries_straight_on(CornuStroke *stroke, CornuVec2 pixel) {
  CornuVec2 step = cornu_vec2_sub(pixel, stroke->last);
  if (stroke->reach == 0) {
    double length = cornu_vec2_length(step);
    if (length <= stroke->slack)
      return TRUE;
    stroke->direction = cornu_vec2_scale(step, 1 / length);
    stroke->least_slope = -INFINITY;
    stroke->most_slope = INFINITY;
  }
  double along = cornu_vec2_dot(stroke->direction, step), across = cornu_vec2_cross(stroke->direction, step);
  if (!(along >= stroke->reach && across >= stroke->least_slope * along && across <= stroke->most_slope * along))
    return FALSE;
  stroke->reach = along;
  stroke->least_slope = MAX(stroke->least_slope, (across - stroke->slack) / along);
  stroke->most_slope = MIN(stroke->most_slope, (across + stroke->slack) / along);
  return TRUE;
}

void cornu_stroke_to(CornuStroke *stroke, CornuVec2 pixel) {
  if (!isfinite(pixel.x + pixel.y)) {
    cornu_stroke_break(stroke);
  } else if (isnan(stroke->last.x)) {
    stroke->last = pixel;
  } else {
    if (!carries_straight_on(stroke, pixel)) {
      add_skipped(stroke);
      carries_straight_on(stroke, pixel);
    }
    stroke->skipped = pixel;
  }
}

void cornu_stroke_break(CornuStroke *stroke) {
  add_skipped(stroke);
  stroke->last = nowhere;
  stroke->joined = FALSE;
}

void cornu_stroke_change_pen(CornuStroke *stroke, CornuPen pen) {
  add_skipped(stroke);
  flush(stroke);
  stroke->pen = pen;
  cornu_nib_dip(&stroke->nib, pen.colour, pen.width);
}

void cornu_stroke_end(CornuStroke *stroke) {
  add_skipped(stroke);
  flush(stroke);
  cornu_nib_end(&stroke->nib);
}
