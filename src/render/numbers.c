/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "render/numbers.h"

#include <string.h>

/* Keeps a value that is round but for rounding on the right side of floor() and ceil(). */
#define ROUNDING 1e-9

#define MAX_TICKS 2000
#define MAX_DECIMALS 12

static const CornuShownUnit lengths[] = {
    [CORNU_LENGTH_METRE] = {1, "m"},
    [CORNU_LENGTH_MILLIMETRE] = {0.001, "mm"},
    [CORNU_LENGTH_INCH] = {0.0254, "in"},
    [CORNU_LENGTH_FOOT] = {0.3048, "ft"},
};

CornuShownUnit cornu_shown_unit(CornuUnit unit, CornuLengthUnit length) {
  CornuShownUnit shown = {.size = 1};
  const char *symbol = cornu_unit_symbol(unit);
  if (unit >= CORNU_UNIT_LENGTH && unit <= CORNU_UNIT_JERK) {
    shown = lengths[length];
    symbol += strlen("m");
  } else if (unit == CORNU_UNIT_CURVATURE) {
    shown = (CornuShownUnit){1 / lengths[length].size, "1/"};
    symbol = lengths[length].symbol;
  } else if (unit == CORNU_UNIT_ANGLE) {
    shown.size = cornu_radians(1);
    symbol = "°";
  }
  g_strlcat(shown.symbol, symbol, sizeof shown.symbol);
  return shown;
}

double cornu_round_step(double least) {
  double power = pow(10, floor(log10(least)));
  double digit = least / power * (1 - ROUNDING);
  return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

CornuTicks cornu_ticks_every(CornuInterval interval, double step) {
  double first = ceil(interval.min / step - ROUNDING);
  double count = floor(interval.max / step + ROUNDING) - first + 1;
  return (CornuTicks){step, first, count > 0 && count < MAX_TICKS ? (guint)count : 0};
}

CornuLabel cornu_label_number(double value, double step) {
  CornuLabel label = {"–"};
  if (isnan(value))
    return label;
  double decimals = step > 0 ? ceil(-log10(step) - ROUNDING) : 0;
  decimals = CLAMP(decimals, 0, MAX_DECIMALS);
  const char *sign = value <= -0.5 * pow(10, -decimals) ? "−" : "";
  if (isinf(value))
    g_snprintf(label.text, sizeof label.text, "%s∞", sign);
  else if (step >= 1e6 && value != 0)
    g_snprintf(label.text, sizeof label.text, "%s%.4g", sign, fabs(value));
  else
    g_snprintf(label.text, sizeof label.text, "%s%.*f", sign, (int)decimals, fabs(value));
  return label;
}

CornuLabel cornu_label_with_unit(CornuLabel number, CornuShownUnit unit) {
  if (unit.symbol[0] != '\0' && !g_str_equal(unit.symbol, "°"))
    g_strlcat(number.text, " ", sizeof number.text);
  /* The 1 of a reciprocal would read as part of the number. */
  g_strlcat(number.text, unit.symbol + g_str_has_prefix(unit.symbol, "1/"), sizeof number.text);
  return number;
}

CornuLabel cornu_label_quantity(double value, double magnitude, CornuShownUnit unit) {
  return cornu_label_with_unit(cornu_label_number(value / unit.size, fabs(magnitude) / unit.size / 300), unit);
}
