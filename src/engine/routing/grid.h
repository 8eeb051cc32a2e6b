/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An occupancy grid. Immutable and reference-counted, so any thread may read it. */
#pragma once

#include "engine/math/vec2.h"

#define CORNU_GRID_MAX_SIDE 32767
#define CORNU_GRID_MAX_CELLS 100000000

/* A vehicle may enter only free cells; everything outside the grid is blocked too. */
typedef enum { CORNU_CELL_FREE, CORNU_CELL_OCCUPIED, CORNU_CELL_UNKNOWN } CornuOccupancy;

/* Columns run along the grid's own x and rows along its own y, so row 0 is the bottom one. */
typedef struct {
  guint width, height;
  double resolution; /* m per cell */
  CornuVec2 origin;  /* the outer corner of cell (0, 0) */
  double yaw;        /* rad, about the origin */
} CornuGridFrame;

typedef struct CornuGrid CornuGrid;
typedef struct CornuHull CornuHull;
typedef struct CornuNearest CornuNearest;

/* Takes `cells`: width × height bytes of CornuOccupancy, row after row. */
CornuGrid *cornu_grid_new(const CornuGridFrame *frame, guint8 *cells);
CornuGrid *cornu_grid_ref(CornuGrid *grid);
void cornu_grid_unref(CornuGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuGrid, cornu_grid_unref)

const CornuGridFrame *cornu_grid_get_frame(const CornuGrid *grid);
const guint8 *cornu_grid_get_cells(const CornuGrid *grid);

/* Between the world and (column, row), in which cell (0, 0) spans 0 to 1 both ways. */
CornuVec2 cornu_grid_to_world(const CornuGrid *grid, CornuVec2 in_cells);
CornuVec2 cornu_grid_from_world(const CornuGrid *grid, CornuVec2 point);

/* In the world, counter-clockwise from the origin. */
void cornu_grid_list_corners(const CornuGrid *grid, CornuVec2 corners[4]);

/* Lowers `nearest` to the gap between `hull` and the blocked cells or the outside. Returns whether it did. */
gboolean cornu_grid_approach(const CornuGrid *grid, const CornuHull *hull, CornuNearest *nearest);
