/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a way round the obstacles, as a few more waypoints between the user's own. */
#pragma once

#include "engine/plan.h"

typedef struct CornuSearch CornuSearch;

typedef struct {
  const char *id, *title, *summary; /* the last two are marked with N_() */
  gboolean seeded;                  /* the seed changes its result */
  GArray *(*find)(CornuSearch *search);
} CornuPlanner;

/* NULL-terminated; the first is the default. */
extern const CornuPlanner *const cornu_planners[];

const CornuPlanner *cornu_planner_find(const char *id);

/* One step that a search tried. */
typedef struct {
  CornuVec2 from, to;
} CornuBranch;

/* All zero is a valid default. */
typedef struct {
  const CornuPlanner *planner;
  guint32 seed;
  gboolean keep_tree;
  /* Called in the searching thread, with a share of the work that rises from 0 to 1. May be NULL. */
  void (*progress)(double share, gpointer data);
  gpointer progress_data;
} CornuRouterOptions;

typedef struct {
  /* The good, audited plan of the new route, which is plan->route: the request's, with the user's waypoints and
   * their ids kept and new ones (id 0) between them. NULL when no way was found. */
  CornuPlan *plan;
  guint n_added;
  gboolean changed;    /* FALSE when the route was free already; a change of gear alone adds no waypoint */
  GPtrArray *problems; /* CornuProblem: why there is no plan */
  GArray *tree;        /* CornuBranch in the order of search; empty without `keep_tree` */
} CornuRouting;

/* The same request and options give the same result, and the work is bounded. NULL only when cancelled. */
CornuRouting *cornu_routing_new(const CornuRequest *request, const CornuRouterOptions *options);
void cornu_routing_free(CornuRouting *routing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuRouting, cornu_routing_free)
