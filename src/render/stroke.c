/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "render/stroke.h"

#define LEAST_STEP 0.4 /* pixels */
#define BATCH 128      /* segments */

static const CornuVec2 nowhere = {NAN, NAN};

CornuStroke cornu_stroke_begin(cairo_t *cr, CornuBox clip, CornuPen pen) {
  cairo_new_path(cr);
  return (CornuStroke){
      .cr = cr, .clip = cornu_box_grow(clip, pen.width), .pen = pen, .last = nowhere, .skipped = nowhere};
}

static void flush(CornuStroke *stroke) {
  if (stroke->n_waiting > 0)
    cairo_stroke(stroke->cr);
  stroke->n_waiting = 0;
  stroke->joined = FALSE;
}

static void add_segment(CornuStroke *stroke, CornuVec2 end) {
  CornuVec2 from = stroke->last, to = end;
  if (cornu_box_clip_segment(stroke->clip, &from, &to)) {
    /* Cairo starts a dash anew on each subpath. */
    if (stroke->n_waiting >= BATCH || (!stroke->joined && stroke->pen.dash != CORNU_DASH_SOLID))
      flush(stroke);
    if (stroke->n_waiting++ == 0)
      cornu_pen_use(stroke->cr, stroke->pen, stroke->travelled + cornu_vec2_distance(stroke->last, from));
    if (!stroke->joined)
      cairo_move_to(stroke->cr, from.x, from.y);
    cairo_line_to(stroke->cr, to.x, to.y);
    stroke->joined = cornu_box_holds(stroke->clip, end);
  }
  stroke->travelled += cornu_vec2_distance(stroke->last, end);
  stroke->last = end;
  stroke->skipped = nowhere;
}

static void add_skipped(CornuStroke *stroke) {
  if (!isnan(stroke->skipped.x))
    add_segment(stroke, stroke->skipped);
}

void cornu_stroke_to(CornuStroke *stroke, CornuVec2 pixel) {
  if (!isfinite(pixel.x + pixel.y))
    cornu_stroke_break(stroke);
  else if (isnan(stroke->last.x))
    stroke->last = pixel;
  else if (fabs(pixel.x - stroke->last.x) < LEAST_STEP && fabs(pixel.y - stroke->last.y) < LEAST_STEP)
    stroke->skipped = pixel;
  else
    add_segment(stroke, pixel);
}

void cornu_stroke_break(CornuStroke *stroke) {
  add_skipped(stroke);
  stroke->last = nowhere;
  stroke->joined = FALSE;
}

void cornu_stroke_change_pen(CornuStroke *stroke, CornuPen pen) {
  cornu_stroke_end(stroke);
  stroke->pen = pen;
}

void cornu_stroke_end(CornuStroke *stroke) {
  add_skipped(stroke);
  flush(stroke);
}
