/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "formats/csv/table.h"

#include "document/caps.h"
#include "document/error.h"
#include "document/quantity.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The delimiter and the header are looked for in this many rows, or cells if those come first. */
#define FIRST_ROWS 200
#define FIRST_CELLS 50000

/* A column counts rows or time when this many rows have steps that differ by less than this share. */
#define LEAST_COUNTED_ROWS 3
#define EQUAL_STEPS 1e-3

static CornuColumnMeaning *meaning_at(const CornuTable *table, guint column) {
  return &g_array_index(table->meanings, CornuColumnMeaning, column);
}

static const CornuField *waypoint_field(const char *key) {
  return cornu_fields_find(cornu_waypoint_fields, key);
}

static gboolean is_header(const CornuCells *cells) {
  gboolean has_x = FALSE, has_y = FALSE;
  for (guint column = 0; column < cells->count; column++) {
    const char *cell = cornu_cells_get(cells, column);
    const CornuField *field = cornu_cell_is_number(cell) ? NULL : cornu_column_meaning(cell).field;
    has_x |= field == waypoint_field("x");
    has_y |= field == waypoint_field("y");
  }
  return has_x && has_y;
}

/* What the first rows look like with one delimiter. */
typedef struct {
  char delimiter;
  CornuRowStart header, body; /* the header's `at` is NULL without one */
  guint header_width, data_width;
  guint n_rows; /* with two numbers or more, after the header */
} Reading;

static Reading try_delimiter(const char *text, char delimiter) {
  Reading reading = {delimiter, .body = {text, 1}};
  g_auto(CornuCells) cells = {0};
  cornu_cells_init(&cells, reading.body, delimiter);
  for (guint row = 0, n_cells = 0; row < FIRST_ROWS && n_cells < FIRST_CELLS && cornu_cells_next(&cells); row++) {
    n_cells += cells.count;
    gboolean may_be_header = reading.n_rows == 0 || (reading.header.at == NULL && !cells.is_comment);
    if (may_be_header && is_header(&cells)) {
      reading = (Reading){delimiter, cells.start, cells.next, cells.count};
    } else if (!cells.is_comment && cornu_cells_count_numbers(&cells) >= 2) {
      reading.data_width = cells.count;
      reading.n_rows++;
    }
  }
  return reading;
}

/* A header with rows under it settles the matter. Otherwise the most rows win, and commas come last, since "1,5;2,5"
 * has two numbers by commas too. Spaces prove little: any title has them. `named` gets the reading with the header. */
static Reading choose_reading(const char *text, Reading *named) {
  Reading readings[] = {try_delimiter(text, '\t'), try_delimiter(text, ';'), try_delimiter(text, '|'),
                        try_delimiter(text, ' '), try_delimiter(text, ',')};
  Reading best = readings[0];
  for (guint i = 0; i < G_N_ELEMENTS(readings); i++)
    if (readings[i].n_rows > best.n_rows)
      best = readings[i];
  *named = (Reading){0};
  for (guint i = 0; i < G_N_ELEMENTS(readings); i++) {
    const Reading *reading = &readings[i];
    if (reading->header.at == NULL)
      continue;
    if (reading->delimiter != ' ' ? reading->n_rows > 0 || best.n_rows == 0 : best.delimiter == ' ')
      return *named = *reading;
    /* NumPy writes "# x y" over rows with commas. */
    if (reading->header_width == best.data_width)
      *named = *reading;
  }
  if (named->header.at != NULL)
    best.body = named->body;
  return best;
}

gboolean cornu_text_has_table(const char *text) {
  Reading named;
  return choose_reading(text, &named).n_rows > 0 || named.header.at != NULL;
}

gboolean cornu_table_fail(const CornuTable *table, guint column, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *reason = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  if (table->header == NULL)
    return cornu_fail(error, _("Line %u, column %u: %s"), table->cells.start.line, column + 1, reason);
  g_autofree char *name = cornu_dup_excerpt(table->header[column]);
  return cornu_fail(error, _("Line %u, column “%s”: %s"), table->cells.start.line, name, reason);
}

static gboolean fail_ambiguous(const CornuTable *table, GError **error, const char *reason) {
  g_set_error(error, CORNU_ERROR, CORNU_ERROR_AMBIGUOUS, _("Line %u: %s"), table->cells.start.line, reason);
  return FALSE;
}

static gboolean has_column(const CornuTable *table, const CornuField *field) {
  for (guint column = 0; column < table->meanings->len; column++)
    if (meaning_at(table, column)->field == field)
      return TRUE;
  return FALSE;
}

static gboolean add_column(CornuTable *table, CornuColumnMeaning meaning, GError **error) {
  guint column = table->meanings->len;
  if (meaning.field != NULL && has_column(table, meaning.field)) {
    if (meaning.field->required)
      return cornu_table_fail(table, column, error, _("An earlier column is “%s” too. Rename or remove one."),
                              meaning.field->key);
    meaning.field = NULL;
  }
  if (meaning.field != NULL && isnan(meaning.factor))
    return cornu_table_fail(table, column, error, _("Its unit is unknown. Convert it to %s, and say so in its name."),
                            cornu_unit_symbol(meaning.field->unit));
  if (meaning.field == waypoint_field("x"))
    table->x_column = column;
  if (meaning.field == waypoint_field("y"))
    table->y_column = column;
  g_array_append_val(table->meanings, meaning);
  return TRUE;
}

static const char *cell_at(const CornuTable *table, guint column) {
  return cornu_cells_get(&table->cells, column);
}

static gboolean names_length_unit(const char *cell) {
  return g_str_equal(cell, "-") || g_str_equal(cell, "[-]") || cornu_column_unit_factor(cell, CORNU_UNIT_LENGTH) > 0;
}

/* Loggers put the units in a row of their own. */
static void read_units_row(CornuTable *table) {
  CornuRowStart body = table->cells.next;
  if (!cornu_cells_next(&table->cells) || !names_length_unit(cell_at(table, table->x_column)) ||
      !names_length_unit(cell_at(table, table->y_column))) {
    table->cells.next = body;
    return;
  }
  for (guint column = 0; column < table->meanings->len; column++) {
    CornuColumnMeaning *meaning = meaning_at(table, column);
    double factor = meaning->field != NULL ? cornu_column_unit_factor(cell_at(table, column), meaning->field->unit) : 0;
    if (factor > 0)
      meaning->factor = factor;
  }
}

static gboolean read_header(CornuTable *table, const Reading *named, GError **error) {
  CornuCells *cells = &table->cells;
  char delimiter = cells->delimiter;
  cells->next = named->header;
  cells->delimiter = named->delimiter;
  cornu_cells_next(cells);
  cells->delimiter = delimiter;
  table->header = g_new0(char *, cells->count + 1);
  for (guint column = 0; column < cells->count; column++) {
    table->header[column] = g_strdup(cell_at(table, column));
    if (!add_column(table, cornu_column_meaning(table->header[column]), error))
      return FALSE;
  }
  read_units_row(table);
  return TRUE;
}

/* Takes the first two numbers of the first row that has two. */
static guint place_columns(CornuTable *table) {
  while (cornu_cells_next(&table->cells) && (table->cells.is_comment || cornu_cells_count_numbers(&table->cells) < 2))
    continue;
  const char *const *key = (const char *const[]){"x", "y", NULL};
  for (guint column = 0; column < table->cells.count && *key != NULL; column++)
    add_column(table,
               (CornuColumnMeaning){cornu_cell_is_number(cell_at(table, column)) ? waypoint_field(*key++) : NULL},
               NULL);
  return table->cells.count;
}

static gboolean has_position(const CornuTable *table) {
  return cornu_cell_is_number(cell_at(table, table->x_column)) || cornu_cell_is_number(cell_at(table, table->y_column));
}

/* Passes the title rows of a table without a header. A row that names every column is a header that says nothing of
 * x and y. */
static gboolean skip_titles(CornuTable *table, guint width, GError **error) {
  CornuCells *cells = &table->cells;
  while (cornu_cells_next(cells) && (cells->is_comment || !has_position(table))) {
    gboolean names_all = cells->count == width && *cell_at(table, table->x_column) != '\0' && cells->delimiter != ' ';
    for (guint column = 0; column < cells->count; column++)
      if (cells->count == width && cornu_column_is_geographic(cell_at(table, column)))
        return fail_ambiguous(table, error,
                              _("Latitude and longitude are not lengths. Convert them to x and y in "
                                "metres first, for example to UTM."));
    if (names_all && !cells->is_comment)
      return fail_ambiguous(table, error,
                            _("This header has no columns “x” and “y”. Rename the two that hold the "
                              "position, with a unit if it is not metres, as in “x (mm)”."));
  }
  cells->next = cells->start;
  return TRUE;
}

static gboolean repeats_header(const CornuTable *table) {
  return table->header != NULL && g_str_equal(cell_at(table, table->x_column), table->header[table->x_column]) &&
         g_str_equal(cell_at(table, table->y_column), table->header[table->y_column]);
}

static gboolean is_placed(const CornuTable *table) {
  return *cell_at(table, table->x_column) != '\0' || *cell_at(table, table->y_column) != '\0';
}

/* Spreadsheets add one under a table. Its sums would make a waypoint far off. */
static gboolean is_total_row(const CornuTable *table) {
  static const char *const labels[] = {"total", "totals", "grand total", "sum", "average",
                                       "summe", "gesamt", "ergebnis",    NULL};
  const char *label = cell_at(table, 0), *rest = table->cells.next.at;
  if (!g_ascii_isalpha(*label) || rest[strspn(rest, ",;| \t\r\n")] != '\0')
    return FALSE;
  g_autofree char *word = g_ascii_strdown(label, (gssize)strcspn(label, ":"));
  return g_strv_contains(labels, word);
}

static gboolean is_waypoint_row(const CornuTable *table) {
  return !table->cells.is_comment && is_placed(table) && !repeats_header(table) && !is_total_row(table);
}

/* What all the rows have in common. */
typedef struct {
  gboolean has_point, has_comma; /* as a decimal sign, beyond doubt */
  gboolean has_mark;
  guint least_numbers, most_numbers, n_rows;
  gboolean counts_up; /* the x column rises in equal steps */
} Survey;

static Survey survey_rows(CornuTable *table) {
  CornuCells *cells = &table->cells;
  CornuRowStart body = cells->next;
  Survey survey = {.least_numbers = G_MAXUINT, .counts_up = TRUE};
  double last = NAN, step = NAN;
  while (survey.n_rows <= CORNU_MAX_WAYPOINTS && cornu_cells_next(cells)) {
    if (!is_waypoint_row(table))
      continue;
    guint n_numbers = 0;
    for (guint column = 0; column < cells->count; column++) {
      CornuCellNumber number = cornu_cell_number(cell_at(table, column));
      if (isnan(number.value) || *number.rest != '\0')
        continue;
      n_numbers++;
      survey.has_mark |= number.mark != 0;
      survey.has_point |= number.mark == '.' && !number.may_be_grouped;
      survey.has_comma |= number.mark == ',' && !number.may_be_grouped;
    }
    double x = cornu_cell_number(cell_at(table, table->x_column)).value;
    step = survey.n_rows == 1 ? x - last : step;
    survey.counts_up &= survey.n_rows++ == 0 || fabs(x - last - step) < EQUAL_STEPS * step;
    last = x;
    survey.least_numbers = MIN(survey.least_numbers, n_numbers);
    survey.most_numbers = MAX(survey.most_numbers, n_numbers);
  }
  cells->start = cells->next = body;
  return survey;
}

static char choose_decimal_sign(const Survey *survey, char delimiter, char usual_sign) {
  if (survey->has_point || survey->has_comma)
    return survey->has_point == survey->has_comma ? 0 : survey->has_point ? '.' : ',';
  return usual_sign != 0 || delimiter == ';' ? usual_sign : '.';
}

static gboolean check_unnamed_columns(const CornuTable *table, const Survey *survey, GError **error) {
  if (survey->most_numbers <= 2)
    return TRUE;
  if (table->cells.delimiter == ',' && !survey->has_mark &&
      (survey->most_numbers >= 4 || survey->least_numbers != survey->most_numbers))
    return fail_ambiguous(table, error,
                          _("The commas may be decimal signs, or may separate columns. Add a header such "
                            "as “x,y,heading_deg”, or separate the columns with semicolons."));
  if (survey->counts_up && survey->n_rows >= LEAST_COUNTED_ROWS)
    return fail_ambiguous(table, error,
                          _("The first column rises in equal steps, so it may be a row number or a time, "
                            "and not x. Add a header that names the columns “x” and “y”."));
  cornu_warn(table->warnings,
             _("Without a header, columns %u and %u were taken as x and y in metres, and the others were ignored. Add "
               "a header such as “x,y,heading_deg” to use them."),
             table->x_column + 1, table->y_column + 1);
  return TRUE;
}

gboolean cornu_table_open(CornuTable *table, const char *text, char usual_sign, GPtrArray *warnings, GError **error) {
  Reading named, reading = choose_reading(text, &named);
  table->meanings = g_array_new(FALSE, FALSE, sizeof(CornuColumnMeaning));
  table->warnings = warnings;
  cornu_cells_init(&table->cells, reading.body, reading.delimiter);
  if (named.header.at == NULL && reading.n_rows == 0)
    return cornu_fail(error,
                      _("There are no waypoints. Each row needs x and y, separated by a comma, semicolon or tab."));
  if (named.header.at != NULL) {
    if (!read_header(table, &named, error))
      return FALSE;
  } else {
    guint width = place_columns(table);
    table->cells.next = reading.body;
    if (!skip_titles(table, width, error))
      return FALSE;
  }
  Survey survey = survey_rows(table);
  if (survey.n_rows == 0)
    return cornu_fail(error, _("There are no waypoints under the header."));
  if (survey.n_rows > CORNU_MAX_WAYPOINTS) {
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE,
                _("The table has more than %d rows, the most waypoints that a project can hold."), CORNU_MAX_WAYPOINTS);
    return FALSE;
  }
  table->is_sign_shown = survey.has_point != survey.has_comma;
  table->decimal_sign = choose_decimal_sign(&survey, reading.delimiter, usual_sign);
  return table->header != NULL || check_unnamed_columns(table, &survey, error);
}

void cornu_table_clear(CornuTable *table) {
  cornu_cells_clear(&table->cells);
  g_clear_pointer(&table->header, g_strfreev);
  g_clear_pointer(&table->meanings, g_array_unref);
}

gboolean cornu_table_next(CornuTable *table) {
  CornuCells *cells = &table->cells;
  while (cornu_cells_next(cells)) {
    if (cells->is_open || is_waypoint_row(table))
      return TRUE;
    gboolean has_content = cells->is_comment ? cornu_cells_count_numbers(cells) >= 2 : !repeats_header(table);
    if (has_content && table->n_row_warnings++ < CORNU_MAX_WARNINGS)
      cornu_warn(table->warnings, _("Line %u was skipped: it is a comment or a total, or has no position."),
                 cells->start.line);
  }
  return FALSE;
}

gboolean cornu_table_check_row(const CornuTable *table, GError **error) {
  const CornuCells *cells = &table->cells;
  if (cells->is_open)
    return cornu_fail(error, _("Line %u: A quote is never closed."), cells->start.line);
  if (table->header != NULL && cells->delimiter == ',' && cells->count > table->meanings->len)
    return fail_ambiguous(table, error,
                          _("This row has more cells than the header. If its commas are decimal signs, "
                            "separate the columns with semicolons; if not, name every column."));
  return TRUE;
}

gboolean cornu_table_number(const CornuTable *table, guint column, CornuUnit unit, double *factor, double *value,
                            GError **error) {
  const char *cell = cell_at(table, column);
  if (*cell == '\0')
    return cornu_table_fail(table, column, error, _("The number is missing."));
  CornuCellNumber number = cornu_cell_number(cell);
  if (*number.rest != '\0')
    *factor = cornu_unit_factor(number.rest, unit);
  /* Semicolons are what spreadsheets use where the comma is the decimal sign. */
  gboolean is_decimal = !number.may_be_grouped || number.mark == table->decimal_sign ||
                        (number.mark == ',' && table->cells.delimiter == ';' && table->decimal_sign == 0);
  gboolean is_number = isfinite(number.value) && !isnan(*factor);
  if (is_number && (is_decimal || table->is_sign_shown)) {
    *value = cornu_unit_convert(is_decimal ? number.value : round(number.value * 1000), *factor > 0 ? *factor : 1);
    return TRUE;
  }
  g_autofree char *excerpt = cornu_dup_excerpt(cell);
  if (!is_number)
    return cornu_table_fail(table, column, error, _("“%s” is not a number."), excerpt);
  return cornu_table_fail(table, column, error,
                          _("In “%s”, the “%c” may be a decimal sign or may separate thousands. Save the table without "
                            "thousands separators, and with commas between columns and decimal points."),
                          excerpt, number.mark);
}
