/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the readers share: the project that they fill, within its caps. */
#include "formats/reader.h"

#include "document/caps.h"

#include <glib/gi18n-lib.h>

#define JSON_BLANKS " \t\r\n"

/* m/s². Modest for a hobby router, laser or plotter. */
#define TOOLPATH_ACCELERATION 0.5

gboolean cornu_import_looks_like_json(const CornuImport *import, char opening, const char *key) {
  g_autofree char *quoted = g_strdup_printf("\"%s\"", key);
  if (import->text[strspn(import->text, JSON_BLANKS)] != opening)
    return FALSE;
  for (const char *at = import->text; (at = strstr(at, quoted)) != NULL;) {
    at += strlen(quoted);
    if (at[strspn(at, JSON_BLANKS)] == ':')
      return TRUE;
  }
  return FALSE;
}

static char *dup_route_name(const char *path) {
  char *name = g_filename_display_basename(path != NULL ? path : CORNU_DEFAULT_ROUTE_NAME);
  char *dot = strrchr(name, '.');
  if (dot != NULL && dot > name)
    *dot = '\0';
  if (g_str_has_suffix(name + 1, ".wpilib"))
    *strrchr(name, '.') = '\0';
  return name;
}

CornuProject *cornu_import_new_project(const CornuImport *import, const CornuVehicleType *type, const char *curve) {
  CornuProject *project = cornu_project_new_empty();
  project->vehicle.type = type;
  g_autofree char *name = dup_route_name(import->path);
  cornu_project_add_route(project, name)->route.curve.method = cornu_curve_method_find(curve);
  return project;
}

gboolean cornu_import_fail_too_long(GError **error) {
  g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE,
              _("The file makes more than %d waypoints. Split it into several."), CORNU_MAX_WAYPOINTS);
  return FALSE;
}

gboolean cornu_import_blame_line(GError **error, guint line) {
  g_prefix_error(error, _("Line %u: "), line);
  return FALSE;
}

void cornu_import_note_once(const CornuImport *import, guint *noted, guint kind, guint line, const char *text) {
  if ((*noted & 1U << kind) == 0)
    cornu_warn(import->warnings, _("Line %u: %s"), line, _(text));
  *noted |= 1U << kind;
}

CornuWaypoint *cornu_import_add_waypoint(CornuRoute *route, CornuVec2 at, GError **error) {
  if (route->waypoints->len >= CORNU_MAX_WAYPOINTS) {
    cornu_import_fail_too_long(error);
    return NULL;
  }
  if (!(fabs(at.x) <= CORNU_MAX_MAGNITUDE && fabs(at.y) <= CORNU_MAX_MAGNITUDE)) {
    cornu_fail(error, _("A position is missing, or further than %g m from the origin."), CORNU_MAX_MAGNITUDE);
    return NULL;
  }
  /* Adding zero turns −0 into 0. */
  CornuWaypoint waypoint = cornu_waypoint_at(at.x + 0.0, at.y + 0.0);
  g_array_append_val(route->waypoints, waypoint);
  return cornu_import_last_waypoint(route);
}

gboolean cornu_import_add_event(CornuRoute *route, const char *name, CornuAnchor at, GError **error) {
  if (route->events->len >= CORNU_MAX_EVENTS) {
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE, _("The file has more than %d events."), CORNU_MAX_EVENTS);
    return FALSE;
  }
  CornuEvent event = cornu_event_empty();
  event.name = g_strdup(name != NULL && *name != '\0' ? name : "event");
  event.at = at;
  g_array_append_val(route->events, event);
  return TRUE;
}

CornuZone *cornu_import_add_zone(CornuRoute *route, const char *name, CornuAnchor from, CornuAnchor to,
                                 GError **error) {
  if (route->zones->len >= CORNU_MAX_ZONES) {
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE, _("The file has more than %d zones."), CORNU_MAX_ZONES);
    return NULL;
  }
  CornuZone zone = cornu_zone_empty();
  zone.name = g_strdup(name);
  zone.from = from;
  zone.to = to;
  g_array_append_val(route->zones, zone);
  return &g_array_index(route->zones, CornuZone, route->zones->len - 1);
}

CornuProject *cornu_import_new_toolpath(const CornuImport *import, double tolerance, double speed) {
  CornuProject *project = cornu_import_new_project(import, &cornu_gantry_type, "corner-quintic");
  cornu_import_route(project)->curve.tolerance = tolerance;
  cornu_import_route(project)->timing.method = cornu_timing_method_find("look-ahead");
  project->limits.value[CORNU_LIMIT_SPEED][0] = speed;
  project->limits.value[CORNU_LIMIT_ACCELERATION][0] = TOOLPATH_ACCELERATION;
  project->limits.value[CORNU_LIMIT_AXIS_ACCELERATION][0] = TOOLPATH_ACCELERATION;
  project->limits.value[CORNU_LIMIT_AXIS_ACCELERATION][1] = TOOLPATH_ACCELERATION;
  cornu_warn(import->warnings,
             _("The file does not give the machine’s limits, so %g mm/s and %g mm/s² are assumed. Set your own."),
             speed * 1000, TOOLPATH_ACCELERATION * 1000);
  return project;
}
