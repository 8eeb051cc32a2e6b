/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The small languages of SVG's attributes: numbers, lengths and transforms. */
#include "formats/svg/values.h"

#include <string.h>

#define BLANKS " \t\r\n"

CornuAffine cornu_affine_compose(CornuAffine outer, CornuAffine inner) {
  CornuAffine linear = {outer.x, outer.y};
  return (CornuAffine){cornu_affine_apply(&linear, inner.x), cornu_affine_apply(&linear, inner.y),
                       cornu_affine_apply(&outer, inner.origin)};
}

const char *cornu_svg_skip_separator(const char *at) {
  at += strspn(at, BLANKS);
  return *at == ',' ? at + 1 + strspn(at + 1, BLANKS) : at;
}

/* strtod() alone would also take "inf" and hexadecimal numbers. */
static gboolean read_number(const char **cursor, double *number) {
  const char *start = *cursor + strspn(*cursor, BLANKS);
  const char *digits = start + (*start == '+' || *start == '-');
  if (!g_ascii_isdigit(digits[digits[0] == '.']) || (digits[0] == '0' && g_ascii_tolower(digits[1]) == 'x'))
    return FALSE;
  char *end;
  *number = g_ascii_strtod(start, &end);
  *cursor = end;
  return isfinite(*number);
}

gboolean cornu_svg_read_numbers(const char **cursor, double *numbers, guint count) {
  for (guint i = 0; i < count; i++) {
    if (!read_number(cursor, &numbers[i]))
      return FALSE;
    *cursor = cornu_svg_skip_separator(*cursor);
  }
  return TRUE;
}

gboolean cornu_svg_parse_length(const char *text, double whole, double *length) {
  /* The font's size is taken as the usual 16 pixels. */
  static const struct {
    const char *name;
    double per_inch;
  } units[] = {{"", 96},   {"px", 96}, {"mm", 25.4}, {"cm", 2.54}, {"in", 1},
               {"pt", 72}, {"pc", 6},  {"q", 101.6}, {"em", 6},    {"ex", 12}};
  double number;
  if (!read_number(&text, &number))
    return FALSE;
  g_autofree char *unit = g_strstrip(g_strdup(text));
  *length = g_str_equal(unit, "%") ? number / 100 * whole : NAN;
  for (guint i = 0; i < G_N_ELEMENTS(units); i++)
    if (g_ascii_strcasecmp(unit, units[i].name) == 0)
      *length = number * (CORNU_SVG_PIXELS_PER_INCH / units[i].per_inch);
  return isfinite(*length);
}

static CornuAffine rotation_about(double degrees, double x, double y) {
  CornuVec2 unit = cornu_vec2_unit(cornu_radians(degrees));
  return cornu_affine_compose((CornuAffine){unit, {-unit.y, unit.x}, {x, y}}, cornu_affine_scale_shift(1, 1, -x, -y));
}

/* `v` holds zeros after its `count` numbers. */
static gboolean make_transform(const char *name, const double v[6], guint count, CornuAffine *affine) {
  gboolean one_or_two = count == 1 || count == 2;
  if (g_str_equal(name, "matrix") && count == 6)
    *affine = (CornuAffine){{v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]}};
  else if (g_str_equal(name, "translate") && one_or_two)
    *affine = cornu_affine_scale_shift(1, 1, v[0], v[1]);
  else if (g_str_equal(name, "scale") && one_or_two)
    *affine = cornu_affine_scale_shift(v[0], v[count - 1], 0, 0);
  else if (g_str_equal(name, "rotate") && (count == 1 || count == 3))
    *affine = rotation_about(v[0], v[1], v[2]);
  else if (g_str_equal(name, "skewX") && count == 1)
    *affine = (CornuAffine){{1, 0}, {tan(cornu_radians(v[0])), 1}};
  else if (g_str_equal(name, "skewY") && count == 1)
    *affine = (CornuAffine){{1, tan(cornu_radians(v[0]))}, {0, 1}};
  else
    return FALSE;
  return TRUE;
}

gboolean cornu_svg_parse_transform(const char *text, CornuAffine *affine) {
  *affine = cornu_affine_scale_shift(1, 1, 0, 0);
  if (g_str_equal(text, "none"))
    return TRUE;
  for (const char *at = text + strspn(text, BLANKS); *at != '\0'; at = cornu_svg_skip_separator(at + 1)) {
    const char *open = strchr(at, '(');
    if (open == NULL)
      return FALSE;
    g_autofree char *name = g_strchomp(g_strndup(at, open - at));
    double numbers[6] = {0};
    guint count = 0;
    for (at = open + 1; count < G_N_ELEMENTS(numbers) && cornu_svg_read_numbers(&at, &numbers[count], 1);)
      count++;
    CornuAffine next;
    if (*at != ')' || !make_transform(name, numbers, count, &next))
      return FALSE;
    *affine = cornu_affine_compose(*affine, next);
  }
  return TRUE;
}

static double alignment(const char *aspect, const char *least, const char *most) {
  return strstr(aspect, least) != NULL ? 0 : strstr(aspect, most) != NULL ? 1 : 0.5;
}

CornuAffine cornu_svg_fit_view_box(const double view_box[4], CornuVec2 viewport, const char *aspect) {
  aspect = aspect != NULL ? aspect : "";
  CornuVec2 scale = {viewport.x / view_box[2], viewport.y / view_box[3]};
  if (strstr(aspect, "none") == NULL)
    scale.x = scale.y = strstr(aspect, "slice") != NULL ? fmax(scale.x, scale.y) : fmin(scale.x, scale.y);
  return cornu_affine_scale_shift(
      scale.x, scale.y,
      alignment(aspect, "xMin", "xMax") * (viewport.x - view_box[2] * scale.x) - view_box[0] * scale.x,
      alignment(aspect, "YMin", "YMax") * (viewport.y - view_box[3] * scale.y) - view_box[1] * scale.y);
}

char *cornu_svg_dup_style(const char *style, const char *property) {
  if (style == NULL || strstr(style, property) == NULL)
    return NULL;
  g_auto(GStrv) declarations = g_strsplit(style, ";", -1);
  char *value = NULL;
  for (GStrv declaration = declarations; *declaration != NULL; declaration++) {
    char *colon = strchr(*declaration, ':');
    if (colon == NULL)
      continue;
    *colon = '\0';
    colon[1 + strcspn(colon + 1, "!")] = '\0';
    if (g_str_equal(g_strstrip(*declaration), property))
      value = g_strstrip(colon + 1);
  }
  return g_strdup(value);
}
