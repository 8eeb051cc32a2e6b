/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the readers share: the project that they fill, within its caps. */
#pragma once

#include "document/error.h"
#include "formats/import.h"

/* Whether the text is a JSON object or array (by its `opening` bracket) in which `key` occurs. */
gboolean cornu_import_looks_like_json(const CornuImport *import, char opening, const char *key);

/* A project with no limits and one empty route, named after the file, whose curve is `curve`. */
CornuProject *cornu_import_new_project(const CornuImport *import, const CornuVehicleType *type, const char *curve);

static inline CornuRoute *cornu_import_route(const CornuProject *project) {
  return &cornu_project_route(project, 0)->route;
}

/* The route must have one. */
static inline CornuWaypoint *cornu_import_last_waypoint(const CornuRoute *route) {
  return cornu_route_waypoint(route, route->waypoints->len - 1);
}

/* Appends a waypoint, valid until the next. NULL when there are too many, or it is no place that a project holds. */
CornuWaypoint *cornu_import_add_waypoint(CornuRoute *route, CornuVec2 at, GError **error);

/* These copy the name, which may be NULL. The zone is valid until the next; NULL when there are too many. */
gboolean cornu_import_add_event(CornuRoute *route, const char *name, CornuAnchor at, GError **error);
CornuZone *cornu_import_add_zone(CornuRoute *route, const char *name, CornuAnchor from, CornuAnchor to, GError **error);

/* Sets CORNU_ERROR_TOO_LARGE for more waypoints than a project holds, and returns FALSE. */
gboolean cornu_import_fail_too_long(GError **error);

/* Puts "Line N: " before the error's message, and returns FALSE. */
gboolean cornu_import_blame_line(GError **error, guint line);

/* Warns of `text`, marked with N_(), at a line, unless bit `kind` of `*noted` says that this was done already. */
void cornu_import_note_once(const CornuImport *import, guint *noted, guint kind, guint line, const char *text);

/* m/s, for a move whose speed a toolpath does not give. */
#define CORNU_TOOLPATH_SPEED 0.05

/* An XY table that rounds corners within `tolerance`, for G-code and drawings. It warns that its limits are guesses. */
CornuProject *cornu_import_new_toolpath(const CornuImport *import, double tolerance, double speed);
