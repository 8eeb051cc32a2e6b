/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The engine's entry point: a request in, an audited trajectory or the reasons against one out. */
#pragma once

#include "engine/audit.h"
#include "engine/routing/clearance.h"

/* What became of an interruption. All in s. */
typedef struct {
  guint index;       /* in the route's interruptions */
  double at;         /* braking starts */
  double standstill; /* the wait starts */
  double resume;
  double time_left;  /* from `resume` to the deadline; NAN without one */
  double least_time; /* that the rest needs */
  double arrival;    /* as planned at `resume` */
} CornuHalt;

/* Immutable and reference-counted. It holds its own copy of what was asked. Each stage is NULL when it, or
 * one before it, failed. */
typedef struct CornuPlan {
  CornuVehicle vehicle;
  CornuLimits limits;
  CornuRoute route;
  gboolean draft;

  CornuPath *path;
  CornuCourse *course;
  GPtrArray *runs; /* CornuRun: those that the trajectories refer to */
  CornuTrajectory *trajectory;
  CornuTrajectory *uninterrupted; /* the plan without its interruptions; NULL when none took effect */
  CornuAudit *audit;
  CornuClearance *clearance; /* NULL also when there is nothing to hit */

  const CornuTimingMethod *timing; /* the method used, or the one asked for when there is no trajectory */
  gboolean fell_back;              /* some run needed another method than the one asked for */
  GArray *halts;                   /* CornuHalt */
  GArray *event_times;             /* double, one for each of the route's events once there is a trajectory */
  GPtrArray *problems;             /* CornuProblem, the gravest first */
  gboolean ok;                     /* it has a trajectory that keeps limits, clearance and deadline */
  double plan_seconds;
} CornuPlan;

/* NULL only when cancelled. */
CornuPlan *cornu_plan_new(const CornuRequest *request);
CornuPlan *cornu_plan_ref(CornuPlan *plan);
void cornu_plan_unref(CornuPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuPlan, cornu_plan_unref)

/* The distance travelled, which for an arm takes in the height; NAN without a path. */
double cornu_plan_length(const CornuPlan *plan);

/* Whether it has a trajectory that does not arrive at the route's deadline. */
gboolean cornu_plan_misses_deadline(const CornuPlan *plan);

/* The least travel time over `path` with the request's vehicle, limits and timing, without deadline or
 * interruptions; INFINITY when it cannot be driven within the limits. For curves that tune themselves. */
double cornu_plan_travel_time(const CornuRequest *request, const CornuPath *path);
