/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The trajectory as CSV, and waypoints from and to the tables that people keep in spreadsheets. */
#pragma once

#include "formats/format.h"
#include "formats/import.h"

extern const CornuFormat cornu_format_csv;
extern const CornuReader cornu_reader_csv;

/* Tab-separated rows for the clipboard: a header, and a column for each key that any of the waypoints
 * (CornuWaypoint) has. Lengths are in metres, and numbers have the locale's decimal sign, as spreadsheets expect. */
char *cornu_waypoints_to_rows(const GArray *waypoints);

/* At least one CornuWaypoint from any table that the CSV reader takes. `warnings` (owned strings) may be NULL. */
GArray *cornu_waypoints_from_rows(const char *text, GPtrArray *warnings, GError **error);
