/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A world's map and obstacles, indexed for exact gaps. */
#pragma once

#include "engine/routing/hull.h"
#include "engine/routing/world.h"

/* Empty for an obstacle that has neither shape. */
CornuBox cornu_obstacle_bounds(const CornuObstacle *obstacle);

/* What a gap is measured to, when it is not an index into the obstacles. */
enum { CORNU_SOLID_MAP = -1, CORNU_SOLID_NONE = -2 };

typedef struct {
  CornuNearest nearest;
  int solid;
} CornuGap;

typedef struct CornuSolids CornuSolids;

/* Borrows the world's members. For one thread at a time. */
CornuSolids *cornu_solids_new(const CornuWorld *world);
void cornu_solids_free(CornuSolids *solids);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuSolids, cornu_solids_free)

/* The gap to the nearest solid, or `reach` if that is less. A polygon is solid wherever it winds round. */
CornuGap cornu_solids_gap(CornuSolids *solids, const CornuHull *hull, double reach);

/* A translated phrase for messages, such as "obstacle 3". */
char *cornu_solid_dup_name(int solid);
