/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "formats/csv/columns.h"

#include "document/quantity.h"

#include <string.h>

#define LONGEST_NAME 80 /* bytes; anything longer is a sentence */
#define OPENING "([{"

/* Names in lower case and without separators. A racing line's psi is not among the headings: some count it from +x
 * and others from +y, under one and the same header. An arm's keys are prefixed, since z and yaw mean other things in
 * other programs' tables. */
static const struct {
  const char *key, *names[8], *written;
} columns[] = {
    {"x", {"x", "px", "easting", "east", "rechtswert"}},
    {"y", {"y", "py", "northing", "north", "hochwert"}},
    {"heading_deg", {"heading", "yaw", "theta", "θ", "angle", "orientation", "rotation", "winkel"}},
    {"direction_deg", {"traveldirection"}, "travel_direction_deg"},
    {"name", {"name", "label"}},
    {"stop", {"stop"}},
    {"wait", {"wait", "dwell"}},
    {"reverse", {"reverse", "reversed"}},
    {"travel", {"travel"}},
    {"speed_limit", {"speedlimit", "maxspeed"}},
    {"handle_in", {"handlein"}},
    {"handle_out", {"handleout"}},
    {"place", {"place"}},
    {"z", {"toolz"}, "tool_z"},
    {"roll_deg", {"toolroll"}, "tool_roll_deg"},
    {"pitch_deg", {"toolpitch"}, "tool_pitch_deg"},
    {"yaw_deg", {"toolyaw"}, "tool_yaw_deg"},
};

/* Words that may stand before or after a name. Of two that start alike, the longer comes first. */
static const char *const fillers[] = {"position", "pose",  "pos", "coordinate", "koordinate", "coord", "waypoint",
                                      "point",    "field", "map", "world",      "utm",        "ref"};

static const char *skip_fillers(const char *at) {
  for (guint i = 0; i < G_N_ELEMENTS(fillers); i++)
    if (g_str_has_prefix(at, fillers[i]))
      return skip_fillers(at + strlen(fillers[i]));
  return at;
}

static char *dup_squashed(const char *name) {
  g_autofree char *folded = g_utf8_strdown(name, -1);
  GString *squashed = g_string_new(NULL);
  for (const char *at = folded; *at != '\0'; at = g_utf8_next_char(at))
    if (!g_unichar_isspace(g_utf8_get_char(at)) && strchr("_-.:", *at) == NULL)
      g_string_append_unichar(squashed, g_utf8_get_char(at));
  return g_string_free(squashed, FALSE);
}

double cornu_column_unit_factor(const char *text, CornuUnit unit) {
  text += strspn(text, OPENING "/");
  g_autofree char *symbol = g_strstrip(g_strndup(text, strcspn(text, ")]}")));
  double factor = cornu_unit_factor(symbol, unit);
  return isnan(factor) && g_str_has_prefix(symbol, "in") ? cornu_unit_factor(symbol + strlen("in"), unit) : factor;
}

static CornuColumnMeaning match(const char *name, const char *known, const char *key) {
  if (*name != *known || !g_str_has_prefix(name, known))
    return (CornuColumnMeaning){NULL};
  const CornuField *field = cornu_fields_find(cornu_waypoint_fields, key);
  const char *unit = skip_fillers(name + strlen(known));
  if (*unit == '\0')
    return (CornuColumnMeaning){field};
  double factor = cornu_column_unit_factor(unit, field->unit);
  gboolean is_bracketed = strchr(OPENING, *unit) != NULL;
  if (is_bracketed && field->unit == CORNU_UNIT_NONE)
    return (CornuColumnMeaning){field};
  return (CornuColumnMeaning){is_bracketed || factor > 0 ? field : NULL, factor};
}

CornuColumnMeaning cornu_column_meaning(const char *name) {
  CornuColumnMeaning meaning = {NULL};
  if (strnlen(name, LONGEST_NAME) == LONGEST_NAME || *name == '\0')
    return meaning;
  g_autofree char *squashed = dup_squashed(name);
  const char *stem = skip_fillers(squashed);
  for (guint i = 0; i < G_N_ELEMENTS(columns); i++)
    for (const char *const *known = columns[i].names; *known != NULL && meaning.field == NULL; known++)
      meaning = match(stem, *known, columns[i].key);
  return meaning;
}

const char *cornu_column_name(const CornuField *field) {
  for (guint i = 0; i < G_N_ELEMENTS(columns); i++)
    if (columns[i].written != NULL && g_str_equal(columns[i].key, field->key))
      return columns[i].written;
  return field->key;
}

gboolean cornu_column_is_geographic(const char *name) {
  return g_ascii_strncasecmp(name, "lat", 3) == 0 &&
         (!g_ascii_isalpha(name[3]) || g_ascii_strncasecmp(name, "latitude", 8) == 0);
}
