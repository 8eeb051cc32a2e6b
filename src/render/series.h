/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pairs of numbers to plot. */
#pragma once

#include "render/numbers.h"

/* It borrows its numbers. A NAN leaves a gap. */
typedef struct {
  const double *x, *y;
  guint count;
} CornuSeries;

/* The part of a series with rising x that a chart over `x` shows, with one point beyond each end. */
CornuSeries cornu_series_within(CornuSeries series, CornuInterval x);

/* Linear between the points of a series with rising x; at a jump, the later side; NAN outside it. */
double cornu_series_value_at(CornuSeries series, double x);

/* Widens `y` to hold every value. */
void cornu_series_extend(CornuSeries series, CornuInterval *y);

/* The number of ascending values that are below `value`. */
guint cornu_count_below(const double *values, guint count, double value);
