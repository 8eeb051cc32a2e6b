/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A path as one vehicle drives it: smooth stretches, moves on the spot, the places where it must stop, and
 * the bounds in force. Timing methods and the audit see nothing else of the vehicle. Immutable once built.
 *
 * Each stretch has a coordinate u from 0 to its length: metres of path when driving, and a measure of
 * progress (such as radians) on the spot. Every derivative here is by u. */
#pragma once

#include "engine/problem.h"
#include "engine/request.h"
#include "engine/vehicles/channel.h"

/* In SI units and radians; infinite on a side that is not limited. Zero lies strictly inside. */
typedef struct {
  double lower, upper;
} CornuRange;

typedef enum { CORNU_STRETCH_DRIVE, CORNU_STRETCH_SPOT } CornuStretchKind;

/* Every channel is smooth inside one, and the ranges are constant. On the spot, some bound limits u̇, ü or the jerk,
 * but there need not be one of each order: a wheel may be steered under a rate limit alone. */
typedef struct {
  CornuStretchKind kind;
  gboolean reverse;
  gboolean stop_before; /* always for the first, on the spot, and after a move on the spot */
  gboolean uniform;     /* every channel is linear in u, as on most lines */
  double wait_before;   /* s */
  double length;        /* of u; above zero */
  double s;             /* distance along the path at its start */
  guint piece;          /* when driving: the piece, and where in it the stretch starts */
  double piece_offset;
  guint waypoint;           /* the last one passed, for messages */
  const CornuRange *ranges; /* one for each bound, with zones, leg limits and direction applied */
} CornuStretch;

typedef struct {
  CornuJet x, y;
  double s;         /* along the path */
  double curvature; /* yaw rate over signed speed when the nose follows the path; 0 when turning on the spot */
} CornuPlace;

typedef struct CornuRig CornuRig;

typedef struct CornuCourse {
  const CornuPath *path;
  CornuStretch *stretches; /* at least one */
  guint n_stretches;
  double final_wait; /* s at the last waypoint */
  CornuChannel channels[CORNU_MAX_CHANNELS];
  guint n_channels;
  CornuBound bounds[CORNU_MAX_BOUNDS]; /* each that is finite somewhere */
  guint n_bounds;
  guint bounded[CORNU_MAX_CHANNELS]; /* each channel that has one of them */
  guint n_bounded;
  CornuBound quantities[CORNU_MAX_BOUNDS]; /* each that the vehicle has, limited or not */
  guint n_quantities;
  guint n_forced_stops; /* those that the user did not ask for */
  CornuRig *rig;
} CornuCourse;

/* Borrows the path and the request's vehicle, limits and route. Adds a note for each forced stop. NULL, with
 * an impossible problem added, when the vehicle cannot follow the path at any speed; a bound of order 0 and
 * the static part of a load are left to the planner. NULL too when cancelled. */
CornuCourse *cornu_course_new(const CornuRequest *request, const CornuPath *path, GPtrArray *problems);
void cornu_course_free(CornuCourse *course);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuCourse, cornu_course_free)

/* Fills n_channels jets, and `place` unless it is NULL. `u` is clamped. Without `place`, a torque that no bound
 * needs is left at 0. Safe from any thread. */
void cornu_course_eval(const CornuCourse *course, guint stretch, double u, CornuJet *channels, CornuPlace *place);

/* Appends ascending values of u (double) strictly inside the stretch, between which no channel hides a spike. */
void cornu_course_list_breaks(const CornuCourse *course, guint stretch, GArray *breaks);

/* The lowest derivative (0 to 3) of the channel that jumps where `stretch` begins; 4 if none, as for a load and for
 * the first stretch. It is judged by the geometry, beyond rounding, so both axes of a table count as jumping where
 * one does. */
guint cornu_course_jump_order(const CornuCourse *course, guint stretch, guint channel);
