/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a plan of each visible route up to date, one at a time in a worker, and loads the map that they need.
 * Emits "changed" when a result or the map arrives. */
#pragma once

#include "document/project.h"
#include "render/result.h"

#define CORNU_TYPE_PLANNER (cornu_planner_get_type())
G_DECLARE_FINAL_TYPE(CornuPlanner, cornu_planner, CORNU, PLANNER, GObject)

CornuPlanner *cornu_planner_new(void);

/* Says what is wanted now. Route `current` goes first. While `in_gesture`, the plan under way is left to finish
 * so that results keep coming, and drafts stand in for exact plans that are slower than a frame. */
void cornu_planner_request(CornuPlanner *self, const CornuProject *project, const char *map_path, guint current,
                           gboolean in_gesture);

/* Forgets the map and every result. */
void cornu_planner_reset(CornuPlanner *self);
void cornu_planner_reload_map(CornuPlanner *self);

/* `route` is an index in the project last requested. */
CornuResult *cornu_planner_get_result(CornuPlanner *self, guint route);
CornuResult *cornu_planner_get_last_driven(CornuPlanner *self, guint route);
gboolean cornu_planner_is_exact(CornuPlanner *self, guint route);

CornuWorld cornu_planner_get_world(CornuPlanner *self);
gboolean cornu_planner_is_loading_map(CornuPlanner *self);
