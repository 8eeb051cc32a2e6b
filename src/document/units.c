/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The units that people write, and their sizes. */
#include "document/quantity.h"

#include <string.h>

typedef struct {
  const char *spellings; /* in lower case, each between spaces */
  CornuUnit unit;
  double size;
} Unit;

static const Unit units[] = {
    {" m meter meters metre metres ", CORNU_UNIT_LENGTH, 1},
    {" mm millimeter millimeters millimetre millimetres ", CORNU_UNIT_LENGTH, 1e-3},
    {" cm centimeter centimeters centimetre centimetres ", CORNU_UNIT_LENGTH, 1e-2},
    {" dm ", CORNU_UNIT_LENGTH, 0.1},
    {" km ", CORNU_UNIT_LENGTH, 1e3},
    {" um µm μm ", CORNU_UNIT_LENGTH, 1e-6},
    {" in inch inches \" ″ ", CORNU_UNIT_LENGTH, 0.0254},
    {" ft foot feet ' ′ ", CORNU_UNIT_LENGTH, 0.3048},
    {" yd ", CORNU_UNIT_LENGTH, 0.9144},
    {" s sec second seconds ", CORNU_UNIT_TIME, 1},
    {" ms ", CORNU_UNIT_TIME, 1e-3},
    {" min ", CORNU_UNIT_TIME, 60},
    {" h ", CORNU_UNIT_TIME, 3600},
    {" rad radian radians ", CORNU_UNIT_ANGLE, 1},
    {" deg degree degrees ° º ", CORNU_UNIT_ANGLE, G_PI / 180},
    {" rev turn turns ", CORNU_UNIT_ANGLE, 2 * G_PI},
    {" /m² /m^2 /m2 1/m^2 1/m2 ", CORNU_UNIT_SHARPNESS, 1},
    {" mps ", CORNU_UNIT_SPEED, 1},
    {" kph kmh ", CORNU_UNIT_SPEED, 1 / 3.6},
    {" mph ", CORNU_UNIT_SPEED, 0.44704},
    {" g ", CORNU_UNIT_ACCELERATION, 9.80665},
    {" rpm ", CORNU_UNIT_ANGULAR_SPEED, 2 * G_PI / 60},
    {" g ", CORNU_UNIT_MASS, 1e-3},
    {" t ", CORNU_UNIT_MASS, 1e3},
    {" lb lbs ", CORNU_UNIT_MASS, 0.45359237},
    {" nm ", CORNU_UNIT_TORQUE, 1},
    {" nm/a ", CORNU_UNIT_TORQUE_CONSTANT, 1},
    {" ohm ", CORNU_UNIT_RESISTANCE, 1},
    {" ah ", CORNU_UNIT_CHARGE, 1},
};

/* A unit that is another over a power of time. */
static const struct {
  CornuUnit unit, of;
  int order;
} rates[] = {
    {CORNU_UNIT_SPEED, CORNU_UNIT_LENGTH, 1},
    {CORNU_UNIT_ACCELERATION, CORNU_UNIT_LENGTH, 2},
    {CORNU_UNIT_JERK, CORNU_UNIT_LENGTH, 3},
    {CORNU_UNIT_ANGULAR_SPEED, CORNU_UNIT_ANGLE, 1},
    {CORNU_UNIT_ANGULAR_ACCELERATION, CORNU_UNIT_ANGLE, 2},
    {CORNU_UNIT_ANGULAR_JERK, CORNU_UNIT_ANGLE, 3},
};

static double listed_size(const char *symbol, CornuUnit unit) {
  if (*symbol == '\0' || strchr(symbol, ' ') != NULL)
    return NAN;
  g_autofree char *lower_case = g_ascii_strdown(symbol, -1), *spelling = g_strconcat(" ", lower_case, " ", NULL);
  for (guint i = 0; i < G_N_ELEMENTS(units); i++)
    if (units[i].unit == unit && strstr(units[i].spellings, spelling) != NULL)
      return units[i].size;
  return g_ascii_strcasecmp(symbol, cornu_unit_symbol(unit)) == 0 ? 1 : NAN;
}

/* Cuts an exponent off the end of `symbol`, and returns it. */
static int take_power(char *symbol) {
  static const char *const exponents[] = {"^2", "^3", "²", "³", "2", "3"};
  for (int i = 0; i < (int)G_N_ELEMENTS(exponents); i++)
    if (g_str_has_suffix(symbol, exponents[i])) {
      symbol[strlen(symbol) - strlen(exponents[i])] = '\0';
      return 2 + i % 2;
    }
  return 1;
}

static double rate_size(const char *symbol, CornuUnit of, int order) {
  g_auto(GStrv) parts = g_strsplit(symbol, "/", -1);
  if (parts[0] == NULL)
    return NAN;
  double size = listed_size(parts[0], of);
  for (char **time = parts + 1; *time != NULL; time++) {
    int power = take_power(*time);
    size /= pow(listed_size(*time, CORNU_UNIT_TIME), power);
    order -= power;
  }
  return order == 0 ? size : NAN;
}

double cornu_unit_factor(const char *symbol, CornuUnit unit) {
  if (unit == CORNU_UNIT_DEGREES)
    return listed_size(symbol, CORNU_UNIT_ANGLE) / (G_PI / 180);
  double size = listed_size(symbol, unit);
  for (guint i = 0; i < G_N_ELEMENTS(rates) && isnan(size); i++)
    if (rates[i].unit == unit)
      size = rate_size(symbol, rates[i].of, rates[i].order);
  return size;
}

double cornu_round_off(double number) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  return g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.15g", number), NULL);
}
