/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Splits one line of G-code into its words. */
#include "formats/gcode/block.h"

#include "document/error.h"

#include <glib/gi18n-lib.h>

/* Whole numbers up to here are exact in a double, so that one division rounds a decimal correctly. */
#define EXACT_DIGITS 9e14
#define MAX_DECIMALS 22
#define MAX_CODE 9999

const char *cornu_block_find_end(const char *line, const char **next) {
  const char *end = line + strcspn(line, "\r\n");
  /* CR CR LF, which a transfer in text mode leaves, is one line end. */
  if (end[0] == '\r' && end[1] == '\r' && end[2] == '\n')
    *next = end + 3;
  else if (end[0] == '\r' && end[1] == '\n')
    *next = end + 2;
  else
    *next = end + (*end != '\0');
  return end;
}

/* It also skips no-break spaces, which text copied from a web page has. */
static const char *skip_blanks(const char *at, const char *end) {
  while (at < end && (*at == ' ' || *at == '\t' || (at[0] == '\xc2' && at[1] == '\xa0')))
    at += *at == '\xc2' ? 2 : 1;
  return at;
}

/* Blanks may stand anywhere inside a number, and there are no exponents: strtod() would read X1E5 and G0X10 wrongly. */
static gboolean read_number(const char **cursor, const char *end, double *value) {
  const char *at = skip_blanks(*cursor, end);
  double sign = at < end && *at == '-' ? -1 : 1, digits = 0, divisor = 1;
  if (at < end && (*at == '-' || *at == '+'))
    at++;
  gboolean any = FALSE, fraction = FALSE;
  for (int decimals = 0; (at = skip_blanks(at, end)) < end; at++) {
    if (*at == '.' && !fraction) {
      fraction = TRUE;
      continue;
    }
    if (!g_ascii_isdigit(*at))
      break;
    any = TRUE;
    if (fraction && (digits >= EXACT_DIGITS || ++decimals > MAX_DECIMALS))
      continue;
    digits = digits * 10 + (*at - '0');
    divisor *= fraction ? 10 : 1;
  }
  *cursor = at;
  *value = sign * digits / divisor;
  return any && isfinite(*value);
}

static gboolean add_code(int *codes, guint *count, char letter, double value, GError **error) {
  if (value < 0 || value > MAX_CODE || fabs(value * 10 - round(value * 10)) > 1e-6)
    return cornu_fail(error, _("The number after %c is not that of a code."), letter);
  if (*count == CORNU_BLOCK_MAX_CODES)
    return cornu_fail(error, _("There are too many %c codes on one line."), letter);
  codes[(*count)++] = (int)round(value * 10);
  return TRUE;
}

static gboolean add_word(CornuBlock *block, char letter, double value, GError **error) {
  if (letter == 'G')
    return add_code(block->g, &block->n_g, letter, value, error);
  if (letter == 'M')
    return add_code(block->m, &block->n_m, letter, value, error);
  if (letter == 'N')
    return TRUE;
  if (cornu_block_has(block, letter))
    return cornu_fail(error, _("The word %c occurs twice."), letter);
  block->letters |= 1U << (letter - 'A');
  block->value[letter - 'A'] = value;
  return TRUE;
}

static gboolean refuse_programming(GError **error) {
  g_set_error_literal(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
                      _("Parameters, expressions and O-words are not supported. Write the program out with plain "
                        "numbers."));
  return FALSE;
}

/* `word` is where the fault begins, and `at` where reading stopped. */
static gboolean refuse(const char *word, const char *at, const char *end, GError **error) {
  if (at < end && strchr("#[<", *at) != NULL)
    return refuse_programming(error);
  if (at < end && *at == ',')
    return cornu_fail(error, _("There is a comma outside a comment. Numbers in G-code have a decimal point."));
  g_autofree char *rest = g_strndup(word, end - word);
  g_autofree char *excerpt = cornu_dup_excerpt(rest);
  return cornu_fail(error, _("“%s” is not a letter followed by a number."), excerpt);
}

gboolean cornu_block_parse(const char *line, const char *end, CornuBlock *block, GError **error) {
  block->letters = block->n_g = block->n_m = 0;
  const char *at = skip_blanks(line, end);
  if (at < end && strchr("%$?\x1a", *at) != NULL)
    return TRUE;
  if (at < end && *at == '/')
    at++;
  while ((at = skip_blanks(at, end)) < end && *at != ';') {
    if (*at == '(') {
      at = memchr(at, ')', end - at);
      if (at == NULL)
        return cornu_fail(error, _("A comment is not closed."));
      at++;
      continue;
    }
    const char *word = at++;
    double value;
    if (!g_ascii_isalpha(*word))
      return refuse(word, word, end, error);
    if (!read_number(&at, end, &value))
      return refuse(word, at, end, error);
    /* On its own, an O-word is only the program's number. */
    if (g_ascii_toupper(*word) == 'O' && at < end && *at != '(' && *at != ';')
      return refuse_programming(error);
    if (!add_word(block, g_ascii_toupper(*word), value, error))
      return FALSE;
  }
  return TRUE;
}
