/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the writers share: numbers that ignore the locale, and the times of the rows. */
#pragma once

#include "formats/format.h"

/* Adds a line to the export's warnings, if it collects them. */
void cornu_export_warn(const CornuExport *export, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* 15 significant digits, with an exponent where that is shorter. Neither this nor the next writes "-0". */
void cornu_append_number(GString *out, double value);

/* Rounded to `decimals` (1 to 15) places, never with an exponent. Trailing zeros go, but for one after the point. */
void cornu_append_fixed(GString *out, double value, guint decimals);

/* More would fill the memory before any robot could use them. */
#define CORNU_MAX_ROWS 5000000

/* Rows at 0, period, 2·period, … up to the first multiple at or after the end, which holds the final state. When the
 * route ends moving, the last row is at the true end instead. Times differ by more than a nanosecond. */
typedef struct {
  const CornuTrajectory *trajectory;
  double period, last_time;
  guint count; /* at least 1 */
} CornuRows;

/* Fails when there would be more than CORNU_MAX_ROWS. */
gboolean cornu_rows_init(CornuRows *rows, const CornuExport *export, GError **error);
double cornu_rows_time(const CornuRows *rows, guint index);

/* The state, with `t` as the row's time. Fails rather than give a number that is not finite. */
gboolean cornu_rows_state(const CornuRows *rows, guint index, CornuState *state, GError **error);

/* The same check for a state taken at any other time. */
gboolean cornu_export_check_state(const CornuTrajectory *trajectory, const CornuState *state, GError **error);
