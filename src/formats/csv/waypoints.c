/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the rows of a table into waypoints. */
#include "document/error.h"
#include "document/quantity.h"
#include "formats/csv/table.h"

#include <glib/gi18n-lib.h>

#define MOST_LISTED_COLUMNS 8

/* Headings point along the rows when the cosine between them is this high on average. */
#define ALIGNED_COSINE 0.99

/* A whole turn in radians, as rounded up by a person. */
#define ROUNDED_TURN 6.3

static gboolean read_flag(const CornuTable *table, guint column, const char *cell, CornuFlag *flag, GError **error) {
  static const char *const yes[] = {"true", "yes", "y", "1", "x", "on", "wahr", "ja", NULL};
  static const char *const no[] = {"false", "no", "n", "0", "off", "falsch", "nein", NULL};
  g_autofree char *word = g_ascii_strdown(cell, -1);
  *flag = g_strv_contains(yes, word) ? CORNU_FLAG_TRUE : CORNU_FLAG_FALSE;
  if (*flag == CORNU_FLAG_TRUE || g_strv_contains(no, word))
    return TRUE;
  g_autofree char *excerpt = cornu_dup_excerpt(cell);
  return cornu_table_fail(table, column, error, _("“%s” is neither true nor false."), excerpt);
}

/* What a row leaves unsaid. A number is bare when it is not zero, and neither the header nor the cell gives its unit.
 */
typedef struct {
  gboolean has_bare_heading, has_bare_length;
  gboolean leaves_metres; /* x or y is in another unit, which a bare length may be meant to share */
  guint bare_length_column;
} RowUnits;

static gboolean read_cell(const CornuTable *table, guint column, CornuWaypoint *waypoint, RowUnits *units,
                          GError **error) {
  CornuColumnMeaning meaning = g_array_index(table->meanings, CornuColumnMeaning, column);
  const CornuField *field = meaning.field;
  const char *cell = cornu_cells_get(&table->cells, column);
  if (field == NULL || (*cell == '\0' && !field->required))
    return TRUE;
  void *member = G_STRUCT_MEMBER_P(waypoint, field->offset);
  if (field->kind == CORNU_FIELD_TEXT) {
    *(char **)member = g_strdup(cell + (cell[0] == '\'' && cornu_text_looks_like_formula(cell + 1)));
    return TRUE;
  }
  if (field->kind == CORNU_FIELD_FLAG)
    return read_flag(table, column, cell, member, error);
  if (!cornu_table_number(table, column, field->unit, &meaning.factor, member, error))
    return FALSE;
  gboolean is_bare = meaning.factor == 0 && *(double *)member != 0;
  units->leaves_metres |= field->required && meaning.factor > 0 && meaning.factor != 1;
  if (field->unit == CORNU_UNIT_LENGTH && is_bare) {
    units->has_bare_length = TRUE;
    units->bare_length_column = column;
  }
  if (field->unit == CORNU_UNIT_DEGREES && is_bare) {
    if (member != &waypoint->heading_deg)
      return cornu_table_fail(table, column, error, _("Add “deg” or “rad” to the name of this column."));
    units->has_bare_heading = TRUE;
  }
  g_autofree char *fault = cornu_field_dup_fault(field, *(double *)member);
  return fault == NULL || cornu_table_fail(table, column, error, "%s", fault);
}

/* Angles beyond a turn are degrees, unless they wind up in radians along the rows. */
static gboolean are_radians(const GArray *waypoints, const GArray *indices) {
  double greatest = 0, alignment = 0;
  for (guint i = 0; i < indices->len; i++) {
    guint index = g_array_index(indices, guint, i);
    const CornuWaypoint *all = (const CornuWaypoint *)waypoints->data;
    const CornuWaypoint *before = &all[index - (index > 0)], *after = &all[MIN(index + 1, waypoints->len - 1)];
    greatest = fmax(greatest, fabs(all[index].heading_deg));
    alignment += cos(all[index].heading_deg - atan2(after->y - before->y, after->x - before->x));
  }
  return greatest <= ROUNDED_TURN || (indices->len > 2 && alignment > ALIGNED_COSINE * indices->len);
}

static void settle_headings(GArray *waypoints, const GArray *indices, GPtrArray *warnings) {
  if (indices->len == 0)
    return;
  if (!are_radians(waypoints, indices)) {
    cornu_warn(warnings, _("The headings have no unit, and were taken as degrees. To be sure, name their column "
                           "“heading_deg” or “heading_rad”."));
    return;
  }
  cornu_warn(warnings, _("The headings have no unit, and were taken as radians. To be sure, name their column "
                         "“heading_deg” or “heading_rad”."));
  for (guint i = 0; i < indices->len; i++) {
    double *heading = &g_array_index(waypoints, CornuWaypoint, g_array_index(indices, guint, i)).heading_deg;
    *heading = cornu_unit_convert(*heading, cornu_degrees(1));
  }
}

static void warn_of_ignored_columns(const CornuTable *table) {
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (guint column = 0; table->header != NULL && table->header[column] != NULL; column++) {
    if (g_array_index(table->meanings, CornuColumnMeaning, column).field != NULL || *table->header[column] == '\0' ||
        ++count > MOST_LISTED_COLUMNS)
      continue;
    g_autofree char *name = cornu_dup_excerpt(table->header[column]);
    g_string_append_printf(names, "%s%s", count > 1 ? ", " : "", name);
  }
  if (count > MOST_LISTED_COLUMNS)
    g_string_append(names, ", …");
  if (count > 0)
    cornu_warn(table->warnings, _("These columns were ignored: %s."), names->str);
}

static gboolean read_row(const CornuTable *table, GArray *waypoints, GArray *bare_angles, GError **error) {
  guint index = waypoints->len;
  CornuWaypoint empty = cornu_waypoint_at(0, 0);
  g_array_append_val(waypoints, empty);
  RowUnits units = {0};
  guint width = MIN(table->meanings->len, MAX(table->cells.count, MAX(table->x_column, table->y_column) + 1));
  for (guint column = 0; column < width; column++)
    if (!read_cell(table, column, &g_array_index(waypoints, CornuWaypoint, index), &units, error))
      return FALSE;
  if (units.has_bare_length && units.leaves_metres)
    return cornu_table_fail(table, units.bare_length_column, error,
                            _("This length has no unit, while the position is not in metres. Add its unit to the name "
                              "of the column, as in “y (mm)”."));
  if (units.has_bare_heading)
    g_array_append_val(bare_angles, index);
  return TRUE;
}

GArray *cornu_table_read_waypoints(CornuTable *table, GError **error) {
  g_autoptr(GArray) waypoints = cornu_waypoints_new();
  g_autoptr(GArray) bare_angles = g_array_new(FALSE, FALSE, sizeof(guint));
  while (cornu_table_next(table))
    if (!cornu_table_check_row(table, error) || !read_row(table, waypoints, bare_angles, error))
      return NULL;
  settle_headings(waypoints, bare_angles, table->warnings);
  warn_of_ignored_columns(table);
  return g_steal_pointer(&waypoints);
}
