/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Many places of a piece at once, in packs of four. A pack with no break inside takes little longer than one place. */
#pragma once

#include "engine/math/lanes.h"
#include "engine/path/path.h"

#define CORNU_MAX_PACKS 4

/* A CornuPathPoint at each of four places. */
typedef struct {
  CornuLanes x, y, tangent_x, tangent_y, direction, curvature, curvature_d1, curvature_d2;
} CornuPathLanes;

/* What a caller can do without, each of which saves time on a polynomial piece. */
typedef enum {
  CORNU_PACKS_EXACT = 0,
  CORNU_PACKS_NO_DIRECTION = 1 << 0, /* `direction` may be anything */
  CORNU_PACKS_MAY_SLIDE = 1 << 1,    /* places may move smoothly along the piece, but for its ends and breaks */
} CornuPackFlags;

/* As cornu_piece_eval(), but for rounding. `n_packs` is from 1 to CORNU_MAX_PACKS. */
void cornu_piece_eval_packs(const CornuPiece *piece, const CornuLanes *s, guint n_packs, CornuPackFlags flags,
                            CornuPathLanes *points);

static inline CornuPathPoint cornu_path_lanes_get(const CornuPathLanes *points, int lane) {
  return (CornuPathPoint){{points->x[lane], points->y[lane]},
                          {points->tangent_x[lane], points->tangent_y[lane]},
                          points->direction[lane],
                          points->curvature[lane],
                          points->curvature_d1[lane],
                          points->curvature_d2[lane]};
}
