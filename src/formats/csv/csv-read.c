/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a project of a table of waypoints. */
#include "document/error.h"
#include "formats/csv/csv.h"
#include "formats/csv/table.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define TRACK_WIDTH 0.6 /* m */

/* What rounding leaves of a whole turn in radians with three decimals. */
#define SAME_HEADING_DEG 0.1

/* Fewer points than this were placed by hand, and may well end near their start on purpose. */
#define LEAST_SAMPLED_LOOP 20

/* The gap that closes a loop is at most this many times the steps beside it. */
#define LOOP_GAP_SHARE 1.5

static CornuVec2 position(const CornuRoute *route, guint index) {
  return (CornuVec2){cornu_route_waypoint(route, index)->x, cornu_route_waypoint(route, index)->y};
}

/* A route that comes back the way it left is no loop, and a last row that says more than the first must stay. */
static gboolean repeats_its_start(const CornuRoute *route) {
  guint last = route->waypoints->len - 1;
  if (last < 3 || cornu_vec2_distance(position(route, 1), position(route, last - 1)) == 0)
    return FALSE;
  const CornuWaypoint *start = cornu_route_waypoint(route, 0);
  CornuWaypoint end = *cornu_route_waypoint(route, last);
  if (fabs(remainder(end.heading_deg - start->heading_deg, 360)) < SAME_HEADING_DEG)
    end.heading_deg = start->heading_deg;
  return cornu_fields_equal(cornu_waypoint_fields, start, &end);
}

static gboolean stops_a_step_short(const CornuRoute *route) {
  guint last = route->waypoints->len - 1;
  if (route->waypoints->len < LEAST_SAMPLED_LOOP)
    return FALSE;
  CornuVec2 before = cornu_vec2_sub(position(route, last), position(route, last - 1));
  CornuVec2 gap = cornu_vec2_sub(position(route, 0), position(route, last));
  CornuVec2 after = cornu_vec2_sub(position(route, 1), position(route, 0));
  return cornu_vec2_dot(before, gap) > 0 && cornu_vec2_dot(gap, after) > 0 &&
         cornu_vec2_length(gap) <= LOOP_GAP_SHARE * fmax(cornu_vec2_length(before), cornu_vec2_length(after));
}

static void close_loop(CornuRoute *route, GPtrArray *warnings) {
  if (repeats_its_start(route)) {
    g_array_set_size(route->waypoints, route->waypoints->len - 1);
    route->closed = CORNU_FLAG_TRUE;
    cornu_warn(warnings, _("The last row repeats the first, so it was left out and the route was closed."));
  } else if (stops_a_step_short(route)) {
    route->closed = CORNU_FLAG_TRUE;
    cornu_warn(warnings, _("The last row is one step short of the first, so the route was closed."));
  }
}

static gboolean turns_on_the_spot(const CornuRoute *route) {
  for (guint i = 1; i < route->waypoints->len; i++)
    if (cornu_vec2_distance(position(route, i - 1), position(route, i)) == 0 &&
        fabs(cornu_route_waypoint(route, i)->heading_deg - cornu_route_waypoint(route, i - 1)->heading_deg) > 0)
      return TRUE;
  return FALSE;
}

/* Speed and acceleration alone leave such a turn without a duration. */
static void limit_turning(CornuLimits *limits, GPtrArray *warnings) {
  limits->value[CORNU_LIMIT_YAW_RATE][0] = limits->value[CORNU_LIMIT_YAW_ACCELERATION][0] = 1;
  cornu_warn(warnings, _("The route turns on the spot, so turning was limited to 1 rad/s and 1 rad/s²."));
}

static gboolean csv_recognises(const CornuImport *import) {
  g_autofree char *path = g_ascii_strdown(import->path != NULL ? import->path : "", -1);
  char first = import->text[strspn(import->text, " \t\r\n")];
  if (first == '\0' || strchr("{<", first) != NULL)
    return FALSE;
  return g_str_has_suffix(path, ".csv") || g_str_has_suffix(path, ".tsv") ||
         (first != '[' && cornu_text_has_table(import->text));
}

/* Few limits, so that none that the user never chose holds the vehicle back. */
static CornuProject *project_for(const CornuImport *import, gboolean nose_follows) {
  CornuProject *project = cornu_project_new_empty();
  project->vehicle.type = nose_follows ? &cornu_differential_type : &cornu_omni_type;
  project->vehicle.track_width = nose_follows ? TRACK_WIDTH : NAN;
  project->limits.value[CORNU_LIMIT_SPEED][0] = project->limits.value[CORNU_LIMIT_ACCELERATION][0] = 1;
  g_autofree char *name = g_filename_display_basename(import->path != NULL ? import->path : CORNU_DEFAULT_ROUTE_NAME);
  char *suffix = strrchr(name, '.');
  if (suffix != NULL && suffix > name)
    *suffix = '\0';
  cornu_project_add_route(project, name);
  cornu_warn(
      import->warnings,
      _("A table has no vehicle or limits. Until you set them, its vehicle is of type “%s”, at 1 m/s and 1 m/s²."),
      project->vehicle.type->id);
  return project;
}

static CornuProject *csv_read(const CornuImport *import, GError **error) {
  g_auto(CornuTable) table = {0};
  if (!cornu_table_open(&table, import->text, 0, import->warnings, error))
    return NULL;
  gboolean is_trajectory = cornu_table_is_trajectory(&table), nose_follows = TRUE;
  GArray *waypoints = is_trajectory ? cornu_table_read_trajectory(&table, &nose_follows, error)
                                    : cornu_table_read_waypoints(&table, error);
  if (waypoints == NULL)
    return NULL;
  g_autoptr(CornuProject) project = project_for(import, nose_follows);
  CornuRoute *route = &cornu_project_route(project, 0)->route;
  g_array_unref(route->waypoints);
  route->waypoints = waypoints;
  if (!is_trajectory)
    close_loop(route, import->warnings);
  if (turns_on_the_spot(route))
    limit_turning(&project->limits, import->warnings);
  return cornu_project_validate(project, error) ? g_steal_pointer(&project) : NULL;
}

const CornuReader cornu_reader_csv = {"csv", N_("Table of waypoints"), csv_recognises, csv_read};
