/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A rectangle with two linear axes, on which any x-y series can be drawn. */
#pragma once

#include "render/painter.h"
#include "render/series.h"

/* Values below this, in any of the engine's units, are rounding, and are not blown up to fill a chart. */
#define CORNU_CHART_NOISE 1e-9

typedef struct {
  CornuBox frame;     /* pixels */
  CornuInterval x, y; /* in the engine's units; neither is empty or a single value */
  CornuShownUnit x_unit, y_unit;
  gboolean only_zero; /* nothing in it has a size, so no other height is labelled */
} CornuChart;

/* Or none at all. */
gboolean cornu_chart_is_all_zero(CornuInterval values);

static inline double cornu_chart_x_to_pixel(const CornuChart *chart, double x) {
  return chart->frame.min.x +
         (x - chart->x.min) / (chart->x.max - chart->x.min) * (chart->frame.max.x - chart->frame.min.x);
}

static inline double cornu_chart_y_to_pixel(const CornuChart *chart, double y) {
  return chart->frame.max.y -
         (y - chart->y.min) / (chart->y.max - chart->y.min) * (chart->frame.max.y - chart->frame.min.y);
}

static inline double cornu_chart_pixel_to_x(const CornuChart *chart, double pixel) {
  return chart->x.min +
         (pixel - chart->frame.min.x) / (chart->frame.max.x - chart->frame.min.x) * (chart->x.max - chart->x.min);
}

/* An axis that holds `values` with a little room, also when they are none, all the same, or only rounding. */
CornuInterval cornu_chart_axis_around(CornuInterval values);

/* In the shown units. */
CornuTicks cornu_chart_x_ticks(const CornuChart *chart);
CornuTicks cornu_chart_y_ticks(const CornuChart *chart);

/* The series in pixels (CornuVec2), keeping the first, lowest, highest and last point in each column. */
GArray *cornu_chart_thin(const CornuChart *chart, CornuSeries series);

/* The grid, with the y labels to the left of the frame. */
void cornu_chart_draw_grid(const CornuPainter *painter, const CornuChart *chart);

/* The x labels, in the line under the frame. */
void cornu_chart_draw_x_labels(const CornuPainter *painter, const CornuChart *chart);

void cornu_chart_draw_series(const CornuPainter *painter, const CornuChart *chart, CornuSeries series, CornuPen pen);

/* The same, over a fill of the space between the series and zero. */
void cornu_chart_draw_filled_series(const CornuPainter *painter, const CornuChart *chart, CornuSeries series,
                                    CornuPen pen, CornuColour fill);

/* A band over the whole height, never too thin to see, and a vertical line. */
void cornu_chart_draw_band(const CornuPainter *painter, const CornuChart *chart, CornuInterval x, CornuColour fill);
void cornu_chart_draw_rule(const CornuPainter *painter, const CornuChart *chart, double x, CornuPen pen);

/* An arrow from zero for each point, as long as its share of the greatest. Of crowded ones the longest shows. */
void cornu_chart_draw_impulses(const CornuPainter *painter, const CornuChart *chart, CornuSeries impulses,
                               CornuColour colour);
