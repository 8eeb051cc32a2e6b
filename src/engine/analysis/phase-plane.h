/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Speed over distance: the ceiling that each limit sets, and the two passes of the time-optimal method under them. */
#pragma once

#include "engine/plan.h"

/* Each array has one value for each place, in m or m/s. Places ascend, and repeat where something jumps. */
typedef struct {
  guint count;
  double *s;
  /* The highest steady speed under that limit alone, or infinity; NULL for a limit that caps the speed nowhere. */
  double *ceilings[CORNU_N_LIMITS];
  double *backward; /* the highest speed from which it can still brake for all that lies ahead */
  double *forward;  /* the highest that it can reach from the start, if it could brake at once */
  double *driven;   /* the plan's own, as a magnitude */
} CornuPhasePlane;

/* NULL when the plan has no trajectory or does not leave the spot. */
CornuPhasePlane *cornu_phase_plane_new(const CornuPlan *plan);
void cornu_phase_plane_free(CornuPhasePlane *plane);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuPhasePlane, cornu_phase_plane_free)
