/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the table in a text: its delimiter, header, columns and decimal sign. */
#pragma once

#include "formats/csv/cells.h"
#include "formats/csv/columns.h"

typedef struct {
  CornuCells cells; /* the current row */
  GStrv header;     /* NULL when there is none */
  GArray *meanings; /* CornuColumnMeaning, from the first column on */
  guint x_column, y_column;
  char decimal_sign;      /* for numbers such as 1,234; 0 when nothing tells */
  gboolean is_sign_shown; /* by other numbers, and not only assumed */
  GPtrArray *warnings;
  guint n_row_warnings;
} CornuTable;

/* Looks only at the first rows. */
gboolean cornu_text_has_table(const char *text);

/* `usual_sign` is the decimal sign to assume when the text does not tell, or 0. `warnings` may be NULL. `table` starts
 * as all zero and borrows the text, which is valid UTF-8. */
gboolean cornu_table_open(CornuTable *table, const char *text, char usual_sign, GPtrArray *warnings, GError **error);
void cornu_table_clear(CornuTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuTable, cornu_table_clear)

/* Goes to the next row that is meant as a waypoint. FALSE at the end. An open table has at least one. */
gboolean cornu_table_next(CornuTable *table);

/* Whether the row's cells can be trusted to stand in their columns. */
gboolean cornu_table_check_row(const CornuTable *table, GError **error);

/* Sets an error that names the current line and the column, and returns FALSE. */
gboolean cornu_table_fail(const CornuTable *table, guint column, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* The cell's number in `unit`. `factor` is that of the column's unit, or 0, and gets that of the cell's own. */
gboolean cornu_table_number(const CornuTable *table, guint column, CornuUnit unit, double *factor, double *value,
                            GError **error);

/* The waypoints (CornuWaypoint) of the rows. */
GArray *cornu_table_read_waypoints(CornuTable *table, GError **error);

/* Whether it is a trajectory that this program wrote. */
gboolean cornu_table_is_trajectory(const CornuTable *table);

/* Waypoints along such a trajectory, with its stops, waits, reversals and turns on the spot. `nose_follows` gets
 * whether the vehicle always faced along the path. */
GArray *cornu_table_read_trajectory(CornuTable *table, gboolean *nose_follows, GError **error);
