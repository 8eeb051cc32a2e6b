/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "document/quantity.h"

#include "document/error.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_BRACKETS 32
#define LONGEST_SYMBOL 20 /* bytes */
#define SHOWN_DIGITS 12   /* a tenth of a micrometre at 10 km, and no noise from changing the unit */

typedef struct {
  const char *at;
  CornuUnit unit;
  double shown_size;
  guint depth;
  gboolean is_worked_out; /* by arithmetic, which leaves noise in the last bits */
} Parser;

/* `size` is that of its unit, or 0 without one. A unit belongs to the whole product, as in "1/2 in". */
typedef struct {
  double number, size;
} Amount;

static gboolean parse_sum(Parser *parser, Amount *sum);

static void skip_space(Parser *parser) {
  while (g_unichar_isspace(g_utf8_get_char(parser->at)))
    parser->at = g_utf8_next_char(parser->at);
}

static gboolean take(Parser *parser, const char *word) {
  skip_space(parser);
  if (g_ascii_strncasecmp(parser->at, word, strlen(word)) != 0)
    return FALSE;
  parser->at += strlen(word);
  return TRUE;
}

static gboolean take_minus(Parser *parser) {
  return take(parser, "-") || take(parser, "−");
}

/* The size of the longest unit that stands here, or 0. */
static double take_unit(Parser *parser) {
  skip_space(parser);
  for (gsize length = strnlen(parser->at, LONGEST_SYMBOL); length > 0; length--) {
    g_autofree char *symbol = g_strndup(parser->at, length);
    double size = cornu_unit_factor(symbol, parser->unit);
    if (size > 0 && !g_ascii_isalpha(parser->at[length])) {
      parser->at += length;
      return size;
    }
  }
  return 0;
}

static gboolean take_number(Parser *parser, double *number) {
  /* The set keeps out what else strtod() reads: hexadecimal numbers, "inf" and "nan". */
  g_autofree char *digits = g_strdelimit(g_strndup(parser->at, strspn(parser->at, "0123456789.,eE+-")), ",", '.');
  char *end = NULL;
  *number = g_ascii_strtod(digits, &end);
  parser->at += end - digits;
  return end > digits;
}

static gboolean parse_factor(Parser *parser, Amount *factor) {
  double sign = take_minus(parser) ? -1 : 1;
  *factor = (Amount){G_PI};
  if (take(parser, "(")) {
    if (++parser->depth > MAX_BRACKETS || !parse_sum(parser, factor) || !take(parser, ")"))
      return FALSE;
    parser->depth--;
  } else if (!take(parser, "pi") && !take(parser, "π") && !take_number(parser, &factor->number)) {
    return FALSE;
  }
  factor->number *= sign;
  return TRUE;
}

static gboolean give_unit(Amount *amount, double size) {
  if (size > 0 && amount->size > 0)
    return FALSE;
  amount->size += size;
  return TRUE;
}

static gboolean parse_product(Parser *parser, Amount *product) {
  if (!parse_factor(parser, product))
    return FALSE;
  while (give_unit(product, take_unit(parser))) {
    gboolean divides = take(parser, "/") || take(parser, "÷");
    if (!divides && !take(parser, "*") && !take(parser, "×"))
      return TRUE;
    Amount factor;
    if (!parse_factor(parser, &factor) || (divides && factor.size > 0) || !give_unit(product, factor.size))
      return FALSE;
    product->number = divides ? product->number / factor.number : product->number * factor.number;
    parser->is_worked_out = TRUE;
  }
  return FALSE;
}

static double size_of(const Parser *parser, Amount amount) {
  return amount.size > 0 ? amount.size : parser->shown_size;
}

static void add(Parser *parser, Amount *sum, Amount term, double sign) {
  parser->is_worked_out = TRUE;
  if (sum->size == 0 && term.size == 0)
    sum->number += sign * term.number;
  else
    *sum = (Amount){sum->number * size_of(parser, *sum) + sign * term.number * size_of(parser, term), 1};
}

/* A product, or several with falling units, as in "2 ft 3 in". */
static gboolean parse_term(Parser *parser, Amount *term) {
  if (!parse_product(parser, term))
    return FALSE;
  for (double size = term->size; size > 0 && (skip_space(parser), g_ascii_isdigit(*parser->at));) {
    Amount part;
    if (!parse_product(parser, &part) || part.size == 0 || part.size >= size)
      return FALSE;
    size = part.size;
    add(parser, term, part, copysign(1, term->number));
  }
  return TRUE;
}

static gboolean parse_sum(Parser *parser, Amount *sum) {
  if (!parse_term(parser, sum))
    return FALSE;
  for (gboolean subtracts; (subtracts = take_minus(parser)) || take(parser, "+");) {
    Amount term;
    if (!parse_term(parser, &term))
      return FALSE;
    add(parser, sum, term, subtracts ? -1 : 1);
  }
  return TRUE;
}

static gboolean fail_at(const Parser *parser, GError **error) {
  if (*parser->at == '\0')
    return cornu_fail(error, _("Type a number, such as 1.5 or 3*0.4, with at most one unit."));
  g_autofree char *rest = cornu_dup_excerpt(parser->at);
  return cornu_fail(error, _("“%s” is neither a number nor a unit that fits here."), rest);
}

gboolean cornu_quantity_parse(const char *text, CornuUnit unit, double shown_size, double *value, GError **error) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  Parser parser = {valid, unit, shown_size};
  Amount amount;
  if (!parse_sum(&parser, &amount) || *parser.at != '\0')
    return fail_at(&parser, error);
  double result = cornu_unit_convert(amount.number, size_of(&parser, amount));
  if (parser.is_worked_out)
    result = cornu_round_off(result);
  if (!isfinite(result))
    return cornu_fail(error, _("The result is not a finite number."));
  *value = result;
  return TRUE;
}

char *cornu_quantity_format(double value, double shown_size) {
  return isnan(value) ? g_strdup("") : g_strdup_printf("%.*g", SHOWN_DIGITS, value / shown_size + 0.0);
}
