/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a vehicle can hit. */
#pragma once

#include "engine/model/field.h"
#include "engine/routing/grid.h"

/* A polygon (CornuVec2) or, without one, a circle (x, y, r). */
typedef struct {
  double circle[3];
  GArray *polygon;
  char *extras; /* see engine/model/route.h */
} CornuObstacle;

/* `circle` and `polygon`. */
extern const CornuField cornu_obstacle_fields[];

/* One with every member absent. */
CornuObstacle cornu_obstacle_empty(void);
CornuObstacle cornu_obstacle_copy(const CornuObstacle *obstacle);
void cornu_obstacle_clear(CornuObstacle *obstacle);

/* An array of CornuObstacle that clears its elements. */
GArray *cornu_obstacles_new(void);

/* It borrows its members. */
typedef struct {
  CornuGrid *map;          /* may be NULL */
  const char *map_fault;   /* why the project's map could not be loaded, or NULL; no route is free then */
  const GArray *obstacles; /* CornuObstacle; may be NULL */
  double clearance;        /* m */
} CornuWorld;

/* Whether there is a loaded map or an obstacle. `world` may be NULL. */
gboolean cornu_world_has_solids(const CornuWorld *world);
