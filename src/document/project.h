/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the user authored. Reference-counted, and never changed once it is shared: edit a copy. */
#pragma once

#include "document/export-settings.h"
#include "engine/request.h"

/* A curve and timing pinned for comparison. */
typedef struct {
  char *name, *extras;
  CornuCurve curve;
  CornuTiming timing;
} CornuVariant;

#define CORNU_MAX_VARIANTS 8

typedef struct {
  guint id; /* stable across edits and not saved */
  CornuRoute route;
  CornuFlag hidden;
  GArray *variants; /* CornuVariant; never NULL */
  CornuExportSettings export;
  char *extras;
} CornuProjectRoute;

/* A picture behind the canvas; it is no obstacle. */
typedef struct {
  char *file;        /* relative to the project */
  double x, y;       /* of its bottom left corner */
  double resolution; /* m per pixel */
} CornuBackground;

typedef struct {
  CornuVehicle vehicle;
  CornuLimits limits;
  GPtrArray *routes; /* CornuProjectRoute; at least one */
  char *map_file;    /* relative to the project; may be NULL */
  CornuBackground background;
  GArray *obstacles; /* CornuObstacle; never NULL */
  double clearance;
  char *extras;
} CornuProject;

/* The first preset's vehicle and limits, and one empty route. */
CornuProject *cornu_project_new(void);
CornuProject *cornu_project_copy(const CornuProject *project);
CornuProject *cornu_project_ref(const CornuProject *project);
void cornu_project_unref(CornuProject *project);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuProject, cornu_project_unref)

static inline CornuProjectRoute *cornu_project_route(const CornuProject *project, guint index) {
  return g_ptr_array_index(project->routes, index);
}

/* Appends an empty route, with `name` made unique. */
CornuProjectRoute *cornu_project_add_route(CornuProject *project, const char *name);

/* `warnings` (owned strings) may be NULL. */
CornuProject *cornu_project_parse(const char *text, gsize length, GPtrArray *warnings, GError **error);
char *cornu_project_to_text(const CornuProject *project);

/* Applies one KEY=JSON of the command line; route keys go to route `route`. */
gboolean cornu_project_set(CornuProject *project, guint route, const char *assignment, GPtrArray *warnings,
                           GError **error);
