/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tests of readers share. */
#pragma once

#include "formats/reader.h"
#include "support/support.h"

typedef struct {
  CornuProject *project; /* NULL when the text was refused */
  const CornuRoute *route;
  const CornuReader *reader;
  char *said; /* the error, or else the warnings */
} Reading;

static inline void reading_clear(Reading *reading) {
  g_clear_pointer(&reading->project, cornu_project_unref);
  g_free(reading->said);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reading, reading_clear)

/* The format is recognised by content. */
static inline Reading read_text(const char *text) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  Reading reading = {0};
  reading.project = cornu_import_text(&(CornuImport){NULL, text, strlen(text), warnings}, &reading.reader, &error);
  g_assert_true((reading.project == NULL) == (error != NULL));
  g_ptr_array_add(warnings, NULL);
  reading.said = error != NULL ? g_strdup(error->message) : g_strjoinv("\n", (GStrv)warnings->pdata);
  reading.route = reading.project != NULL ? cornu_import_route(reading.project) : NULL;
  return reading;
}

/* The waypoints in mm, as "0,0 >1.5,0! 2,2w3": > starts a travel move, ! is a stop and w a wait. */
static inline char *describe_route(const Reading *reading) {
  if (reading->route == NULL)
    return g_strdup(reading->said);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < reading->route->waypoints->len; i++) {
    const CornuWaypoint *waypoint = cornu_route_waypoint(reading->route, i);
    g_string_append_printf(text, "%s%s%g,%g%s", i > 0 ? " " : "", waypoint->travel == CORNU_FLAG_TRUE ? ">" : "",
                           round(waypoint->x * 1e7) / 1e4 + 0.0, round(waypoint->y * 1e7) / 1e4 + 0.0,
                           waypoint->stop == CORNU_FLAG_TRUE ? "!" : "");
    if (waypoint->wait > 0)
      g_string_append_printf(text, "w%g", waypoint->wait);
  }
  return g_string_free(text, FALSE);
}

static inline void assert_reads_as(const char *text, const char *expected) {
  g_auto(Reading) reading = read_text(text);
  g_autofree char *found = describe_route(&reading);
  if (!g_str_equal(found, expected))
    g_error("%s\nreads as %s\nand not %s", text, found, expected);
}

static inline void assert_says(const char *text, gboolean refused, const char *expected) {
  g_auto(Reading) reading = read_text(text);
  if ((reading.project == NULL) != refused || strstr(reading.said, expected) == NULL)
    g_error("%.300s\nis %s with “%s”, and should say “%s”", text, reading.project ? "read" : "refused", reading.said,
            expected);
}

/* Whatever a damaged copy of the text is read as, it can be saved and opened again. */
static inline void assert_survives_damage(const char *text) {
  static const char *const pieces[] = {"",  "-", "0", "9e99", "1e-320", "99999999999999999999", "\n", "\"",
                                       "(", "[", "<", ".",    "null"};
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 600; round++) {
    g_autoptr(GString) damaged = g_string_new(text);
    for (int edits = g_rand_int_range(random, 1, 3); edits > 0; edits--) {
      int at = g_rand_int_range(random, 0, (int)damaged->len - 2);
      g_string_erase(damaged, at, g_rand_int_range(random, 0, 3));
      g_string_insert(damaged, at, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    }
    g_auto(Reading) reading = read_text(damaged->str);
    g_autofree char *saved = reading.project != NULL ? cornu_project_to_text(reading.project) : NULL;
    g_autoptr(CornuProject) again = saved != NULL ? cornu_project_parse(saved, strlen(saved), NULL, NULL) : NULL;
    if (saved != NULL && again == NULL)
      g_error("This cannot be opened once saved:\n%s", damaged->str);
  }
}
