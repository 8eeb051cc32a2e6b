/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What formats without timing ask of a course. */
#pragma once

#include "engine/plan.h"

/* m along the path. */
double cornu_stretch_end(const CornuCourse *course, guint stretch);

/* The limit in force, with zones and leg limits applied, in SI units; INFINITY where there is none. For
 * CORNU_LIMIT_SPEED it also heeds the reverse speed, and for CORNU_LIMIT_ACCELERATION the deceleration. */
double cornu_stretch_limit(const CornuCourse *course, guint stretch, CornuLimitId limit);

/* The greatest steady speed at which a driving stretch keeps every bound at `u`. */
double cornu_stretch_steady_speed(const CornuCourse *course, guint stretch, double u);

/* The vehicle's heading at `u`; continuous along the course. */
double cornu_stretch_heading(const CornuCourse *course, guint stretch, double u);

/* By how much the heading changes over a move on the spot; 0 for a driving stretch. */
double cornu_stretch_spot_turn(const CornuCourse *course, guint stretch);

/* rad. A car that steers on the spot turns by less. */
#define CORNU_LEAST_SPOT_TURN 1e-6

/* Whether a zone or a leg lowers any of the project's limits there. */
gboolean cornu_stretch_has_local_limits(const CornuPlan *plan, guint stretch);

/* Whether the direction or the gear jumps where the piece starts, as it does for the first. */
gboolean cornu_piece_follows_corner(const CornuPath *path, guint piece);
