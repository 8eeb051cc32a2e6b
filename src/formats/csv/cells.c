/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "formats/csv/cells.h"

#include <math.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF /* inside files that were joined */
#define ZERO_WIDTH_SPACE 0x200B
#define LONGEST_NUMBER 400 /* characters; a double written out in full */

void cornu_cells_init(CornuCells *cells, CornuRowStart start, char delimiter) {
  *cells = (CornuCells){delimiter, start, start, .texts = g_string_new(NULL),
                        .offsets = g_array_new(FALSE, FALSE, sizeof(gsize))};
}

void cornu_cells_clear(CornuCells *cells) {
  if (cells->texts != NULL)
    g_string_free(g_steal_pointer(&cells->texts), TRUE);
  g_clear_pointer(&cells->offsets, g_array_unref);
}

static gboolean is_blank(const char *at) {
  gunichar character = g_utf8_get_char(at);
  return g_unichar_isspace(character) || character == BYTE_ORDER_MARK || character == ZERO_WIDTH_SPACE;
}

static gboolean ends_row(char character) {
  return character == '\0' || character == '\n' || character == '\r';
}

static gboolean ends_cell(const CornuCells *cells, char character) {
  return ends_row(character) || character == cells->delimiter || (cells->delimiter == ' ' && character == '\t');
}

static void skip_blanks(CornuCells *cells) {
  const char **at = &cells->next.at;
  while (!ends_row(**at) && is_blank(*at) && (**at != cells->delimiter || **at == ' '))
    *at = g_utf8_next_char(*at);
}

/* A failed formula leaves a word such as #REF! in its cell. Taken as a comment, it would lose a waypoint unnoticed. */
static gboolean is_spreadsheet_error(const char *at) {
  gsize length = strspn(at, "#/0ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  return g_str_has_prefix(at, "#N/A") || g_str_has_prefix(at, "#NV") ||
         (*at == '#' && g_ascii_isupper(at[1]) && (at[length] == '!' || at[length] == '?'));
}

static void take_comment_sign(CornuCells *cells) {
  const char *start = cells->next.at;
  if (is_spreadsheet_error(start))
    return;
  cells->next.at += g_str_has_prefix(start, "//") ? 2 : strspn(start, "#%");
  cells->is_comment |= cells->next.at > start;
  if (cells->next.at > start)
    skip_blanks(cells);
}

/* Starts after the opening quote. */
static void take_quoted(CornuCells *cells) {
  const char **at = &cells->next.at;
  for (; **at != '\0' && (**at != '"' || *++*at == '"'); ++*at) {
    cells->next.line += **at == '\n';
    g_string_append_c(cells->texts, **at);
  }
}

static gboolean quote_is_closed(const char *after_quote) {
  while ((after_quote = strchr(after_quote, '"')) != NULL && after_quote[1] == '"')
    after_quote += 2;
  return after_quote != NULL;
}

static void take_cell(CornuCells *cells, guint column) {
  const char **at = &cells->next.at;
  gsize offset = cells->texts->len;
  skip_blanks(cells);
  if (column == 0)
    take_comment_sign(cells);
  if (**at == '"' && !cells->is_comment) {
    cells->is_open |= !quote_is_closed(++*at);
    if (column == 0 && **at == '#')
      take_comment_sign(cells);
    skip_blanks(cells);
    take_quoted(cells);
  }
  while (!ends_cell(cells, **at))
    g_string_append_c(cells->texts, *(*at)++);
  GString *texts = cells->texts;
  for (const char *last; texts->len > offset && is_blank(last = g_utf8_prev_char(texts->str + texts->len));)
    g_string_truncate(texts, last - texts->str);
  if (column >= CORNU_MAX_CELLS) {
    g_string_truncate(texts, offset);
    return;
  }
  if (texts->len > offset)
    cells->count = column + 1;
  g_string_append_c(texts, '\0');
  g_array_append_val(cells->offsets, offset);
}

static void take_row(CornuCells *cells) {
  const char **at = &cells->next.at;
  cells->start = cells->next;
  cells->is_comment = FALSE;
  g_string_truncate(cells->texts, 0);
  g_array_set_size(cells->offsets, 0);
  take_cell(cells, 0);
  for (guint column = 1; !ends_row(**at); column++) {
    ++*at;
    take_cell(cells, column);
  }
  *at += g_str_has_prefix(*at, "\r\n") ? 2 : **at != '\0';
  cells->next.line++;
}

gboolean cornu_cells_next(CornuCells *cells) {
  cells->count = 0;
  cells->is_open = FALSE;
  while (cells->count == 0 && *cells->next.at != '\0')
    take_row(cells);
  return cells->count > 0;
}

const char *cornu_cells_get(const CornuCells *cells, guint column) {
  return column < cells->count ? cells->texts->str + g_array_index(cells->offsets, gsize, column) : "";
}

static gsize count_digits(const char *at) {
  return strspn(at, "0123456789");
}

/* The length of a sign that stands between thousands, with its three digits after it; otherwise 0. */
static gsize group_sign_length(const char *at) {
  static const char *const signs[] = {",", ".", " ", "'", "’", "\u00A0", "\u202F", "\u2009"};
  for (guint i = 0; i < G_N_ELEMENTS(signs); i++)
    if (*at == *signs[i] && g_str_has_prefix(at, signs[i]) && count_digits(at + strlen(signs[i])) == 3)
      return strlen(signs[i]);
  return 0;
}

static gboolean is_mark(char character) {
  return character == '.' || character == ',';
}

typedef struct {
  char text[LONGEST_NUMBER + 1];
  gsize length; /* beyond LONGEST_NUMBER when it did not fit */
} Digits;

static void digits_append(Digits *digits, const char *text, gsize length) {
  if (digits->length + length <= LONGEST_NUMBER)
    memcpy(digits->text + digits->length, text, length);
  digits->length += length;
}

static const char *take_digits(Digits *digits, const char *at) {
  digits_append(digits, at, count_digits(at));
  return at + count_digits(at);
}

/* Takes the part before the decimal sign. A lone point or comma is left to be that sign. */
static const char *take_whole_part(Digits *digits, const char *at, CornuCellNumber *number) {
  gboolean may_lead_groups = *at != '0' && count_digits(at) >= 1 && count_digits(at) <= 3;
  at = take_digits(digits, at);
  gsize length = may_lead_groups ? group_sign_length(at) : 0;
  if (length > 0 && is_mark(*at) && !is_mark(at[length + 3])) {
    number->may_be_grouped = TRUE;
    return at;
  }
  for (const char *sign = at; length > 0 && group_sign_length(at) > 0 && strncmp(at, sign, length) == 0;)
    at = take_digits(digits, at + length);
  return at;
}

static const char *take_sign(Digits *digits, const char *at) {
  static const char *const minuses[] = {"-", "−", "–"};
  for (guint i = 0; i < G_N_ELEMENTS(minuses); i++)
    if (g_str_has_prefix(at, minuses[i])) {
      digits_append(digits, "-", 1);
      return at + strlen(minuses[i]);
    }
  return at + (*at == '+');
}

CornuCellNumber cornu_cell_number(const char *cell) {
  CornuCellNumber number = {NAN, .rest = cell};
  Digits digits;
  digits.length = 0;
  const char *at = take_sign(&digits, cell);
  if (!g_ascii_isdigit(at[is_mark(*at)]))
    return number;
  at = take_whole_part(&digits, at, &number);
  if (is_mark(*at) && (*at == '.' || g_ascii_isdigit(at[1]))) {
    number.mark = *at;
    digits_append(&digits, ".", 1);
    at = take_digits(&digits, at + 1);
  }
  if (g_ascii_tolower(*at) == 'e' && g_ascii_isdigit(at[1 + (at[1] == '-' || at[1] == '+')])) {
    number.may_be_grouped = FALSE;
    digits_append(&digits, "e", 1);
    at = take_digits(&digits, take_sign(&digits, at + 1));
  }
  if (digits.length > LONGEST_NUMBER)
    return number;
  digits.text[digits.length] = '\0';
  number.value = g_ascii_strtod(digits.text, NULL);
  while (is_blank(at))
    at = g_utf8_next_char(at);
  number.rest = at;
  return number;
}

gboolean cornu_cell_is_number(const char *cell) {
  CornuCellNumber number = cornu_cell_number(cell);
  return !isnan(number.value) && *number.rest == '\0';
}

guint cornu_cells_count_numbers(const CornuCells *cells) {
  guint count = 0;
  for (guint column = 0; column < cells->count; column++)
    count += cornu_cell_is_number(cornu_cells_get(cells, column));
  return count;
}

gboolean cornu_text_looks_like_formula(const char *text) {
  text += strspn(text, "' \t\r\n");
  return *text != '\0' && strchr("=+-@", *text) != NULL;
}
