/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "document/error.h"

#include <string.h>

#define EXCERPT_CHARACTERS 40
#define LONGEST_WORD 48 /* bytes; the rest of a word does not help to recognise it */

G_DEFINE_QUARK(cornu_error, cornu_error)

gboolean cornu_fail(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(CORNU_ERROR, CORNU_ERROR_INVALID, format, arguments));
  va_end(arguments);
  return FALSE;
}

void cornu_warn(GPtrArray *warnings, const char *format, ...) {
  if (warnings == NULL)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(warnings, g_strdup_vprintf(format, arguments));
  va_end(arguments);
}

char *cornu_dup_excerpt(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, strnlen(text, (EXCERPT_CHARACTERS + 2) * 4));
  GString *excerpt = g_string_new(NULL);
  const char *at = valid;
  for (guint i = 0; *at != '\0' && i < EXCERPT_CHARACTERS; i++, at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(excerpt, g_unichar_iscntrl(character) ? ' ' : character);
  }
  if (*at != '\0')
    g_string_append(excerpt, "…");
  return g_string_free(excerpt, FALSE);
}

/* The Levenshtein distance, whatever the letter case. */
static gsize edit_distance(const char *a, const char *b) {
  gsize a_length = strnlen(a, LONGEST_WORD), b_length = strnlen(b, LONGEST_WORD), row[LONGEST_WORD + 1];
  for (gsize j = 0; j <= b_length; j++)
    row[j] = j;
  for (gsize i = 1; i <= a_length; i++) {
    gsize diagonal = row[0];
    row[0] = i;
    for (gsize j = 1; j <= b_length; j++) {
      gsize replaced = diagonal + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
      diagonal = row[j];
      row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
    }
  }
  return row[b_length];
}

const char *cornu_nearest_word(const char *word, const char *const *words) {
  const char *nearest = NULL;
  double least = G_MAXDOUBLE;
  for (; *words != NULL; words++) {
    /* As a share of the longer word, or "x" would be near to every short word. */
    double distance = (double)edit_distance(word, *words) / MAX(strnlen(word, LONGEST_WORD), strlen(*words));
    if (distance < least) {
      least = distance;
      nearest = *words;
    }
  }
  return nearest;
}

guint cornu_line_at(const char *text, const char *at) {
  guint line = 1;
  for (; text < at; text++)
    line += *text == '\n';
  return line;
}
