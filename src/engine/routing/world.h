/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a vehicle can hit. */
#pragma once

#include "engine/model/field.h"

/* An occupancy grid. Immutable and reference-counted. */
typedef struct CornuGrid CornuGrid;

CornuGrid *cornu_grid_ref(CornuGrid *grid);
void cornu_grid_unref(CornuGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuGrid, cornu_grid_unref)

/* A polygon (CornuVec2) or, without one, a circle (x, y, r). */
typedef struct {
  double circle[3];
  GArray *polygon;
  char *extras; /* see engine/model/route.h */
} CornuObstacle;

/* It borrows its members. */
typedef struct {
  CornuGrid *map;          /* may be NULL */
  const char *map_fault;   /* why the project's map could not be loaded, or NULL; no route is free then */
  const GArray *obstacles; /* CornuObstacle; may be NULL */
  double clearance;        /* m */
} CornuWorld;
