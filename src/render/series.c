/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "render/series.h"

guint cornu_count_below(const double *values, guint count, double value) {
  guint low = 0;
  while (low < count) {
    guint middle = low + (count - low) / 2;
    if (values[middle] < value)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

CornuSeries cornu_series_within(CornuSeries series, CornuInterval x) {
  guint first = cornu_count_below(series.x, series.count, x.min);
  guint end = cornu_count_below(series.x, series.count, nextafter(x.max, INFINITY));
  first = first > 0 ? first - 1 : 0;
  end = MIN(end + 1, series.count);
  return first < end ? (CornuSeries){series.x + first, series.y + first, end - first} : (CornuSeries){0};
}

double cornu_series_value_at(CornuSeries series, double x) {
  guint after = cornu_count_below(series.x, series.count, nextafter(x, INFINITY));
  if (after == 0)
    return NAN;
  guint before = after - 1;
  if (after == series.count)
    return x == series.x[before] ? series.y[before] : NAN;
  double share = (x - series.x[before]) / (series.x[after] - series.x[before]);
  return series.y[before] + share * (series.y[after] - series.y[before]);
}

void cornu_series_extend(CornuSeries series, CornuInterval *y) {
  for (guint i = 0; i < series.count; i++)
    cornu_interval_add(y, series.y[i]);
}
