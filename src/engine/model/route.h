/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A route as the user authored it. Absent members follow engine/model/field.h. `extras` belongs to the document
 * layer, which keeps unknown keys there; the engine only copies and frees it. */
#pragma once

#include "engine/curves/curve.h"
#include "engine/model/limit.h"
#include "engine/model/record.h"
#include "engine/timing/timing.h"

typedef struct {
  guint id; /* stable across edits and not saved; 0 until a document assigns one */
  double x, y;
  double heading_deg;   /* the nose; on a vehicle that has none, the direction of travel */
  double direction_deg; /* the direction of travel of a vehicle whose heading is independent of it */
  double handle_in, handle_out;
  double wait;
  double speed_limit;                     /* on the leg that leaves it */
  double z, roll_deg, pitch_deg, yaw_deg; /* an arm's tool, relative to its default on the plane */
  CornuFlag stop, reverse;
  CornuFlag travel; /* the leg that leaves it is a move between cuts; changing between the two stops */
  char *name, *place, *extras;
} CornuWaypoint;

/* A place on the route, held as a point of the map so that editing waypoints does not move it: the path's
 * nearest point. Where the path passes more than once, `along` (0 to 1 of its length) picks the pass. */
typedef struct {
  double x, y, along;
} CornuAnchor;

/* Lower limits inside `polygon` (CornuVec2) or, without one, between two anchors. */
typedef struct {
  char *name, *extras;
  CornuAnchor from, to;
  GArray *polygon;
  CornuLimits limits;
} CornuZone;

typedef struct {
  char *name, *extras;
  CornuAnchor at;
} CornuEvent;

typedef struct {
  double at, wait;
  char *extras;
} CornuInterruption;

typedef struct CornuRoute {
  char *name;
  GArray *waypoints, *zones, *events, *interruptions; /* never NULL; they clear their elements */
  CornuFlag closed, auto_reverse;
  double start_speed, end_speed, deadline;
  double own_start_joints[CORNU_MAX_JOINTS]; /* an arm's; they replace the vehicle's */
  CornuCurve curve;
  CornuTiming timing;
} CornuRoute;

/* The plain members of each; a route's arrays, curve and timing and a zone's limits are not listed. */
extern const CornuField cornu_waypoint_fields[], cornu_zone_fields[], cornu_event_fields[], cornu_interruption_fields[],
    cornu_route_fields[];

extern const CornuRecordType cornu_waypoint_type, cornu_zone_type, cornu_event_type, cornu_interruption_type;

/* These return records with everything else absent. */
CornuWaypoint cornu_waypoint_at(double x, double y);
CornuZone cornu_zone_empty(void);
CornuEvent cornu_event_empty(void);

/* The copy has the same id. */
CornuWaypoint cornu_waypoint_copy(const CornuWaypoint *waypoint);
void cornu_waypoint_clear(CornuWaypoint *waypoint);

static inline gboolean cornu_waypoint_stops(const CornuWaypoint *waypoint) {
  return waypoint->stop == CORNU_FLAG_TRUE || waypoint->wait > 0;
}

/* No waypoints, and the default curve and timing. */
void cornu_route_init(CornuRoute *route);
void cornu_route_copy(const CornuRoute *from, CornuRoute *to);
void cornu_route_clear(CornuRoute *route);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuRoute, cornu_route_clear)

/* These compare all that is saved, and so no ids. */
gboolean cornu_curve_equal(const CornuCurve *a, const CornuCurve *b);
gboolean cornu_timing_equal(const CornuTiming *a, const CornuTiming *b);
gboolean cornu_route_equal(const CornuRoute *a, const CornuRoute *b);

/* An empty array of CornuWaypoint that clears its elements. */
GArray *cornu_waypoints_new(void);

static inline CornuWaypoint *cornu_route_waypoint(const CornuRoute *route, guint index) {
  return &g_array_index(route->waypoints, CornuWaypoint, index);
}
