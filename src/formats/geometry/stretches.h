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

/* Whether the route has a wait, an interruption, or a stop that the user asked for between its ends. */
gboolean cornu_plan_pauses(const CornuPlan *plan);
