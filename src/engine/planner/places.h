/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What becomes of a route's events and zones, which are tied to places on the map. */
#pragma once

#include "engine/plan.h"

/* Fills in the times of the events, for a plan with a trajectory. */
void cornu_plan_time_events(CornuPlan *plan);

/* Warns of each event and zone that may not be where it was meant, for a plan with a path. */
void cornu_plan_check_places(CornuPlan *plan);
