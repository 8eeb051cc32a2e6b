/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edits of a route's waypoints. */
#include "document/edits.h"

static guint selected_count(const CornuRoute *route, const GArray *selection) {
  return selection != NULL ? selection->len : route->waypoints->len;
}

static guint selected_index(const GArray *selection, guint i) {
  return selection != NULL ? g_array_index(selection, guint, i) : i;
}

static CornuWaypoint *selected(const CornuRoute *route, const GArray *selection, guint i) {
  return cornu_route_waypoint(route, selected_index(selection, i));
}

CornuWaypoint *cornu_route_insert(CornuRoute *route, guint index, CornuWaypoint waypoint) {
  guint count = route->waypoints->len;
  index = MIN(index, count);
  gboolean splits_leg = count > 0 && (route->closed == CORNU_FLAG_TRUE || (index > 0 && index < count));
  if (splits_leg) {
    const CornuWaypoint *before = cornu_route_waypoint(route, (index + count - 1) % count);
    waypoint.reverse = waypoint.reverse != CORNU_FLAG_UNSET ? waypoint.reverse : before->reverse;
    waypoint.travel = waypoint.travel != CORNU_FLAG_UNSET ? waypoint.travel : before->travel;
    waypoint.speed_limit = cornu_number_or(waypoint.speed_limit, before->speed_limit);
  }
  waypoint.id = 0;
  g_array_insert_val(route->waypoints, index, waypoint);
  return cornu_route_waypoint(route, index);
}

GArray *cornu_route_paste(CornuRoute *route, guint index, const GArray *waypoints) {
  index = MIN(index, route->waypoints->len);
  g_array_insert_vals(route->waypoints, index, waypoints->data, waypoints->len);
  GArray *selection = g_array_sized_new(FALSE, FALSE, sizeof(guint), waypoints->len);
  for (guint i = index; i < index + waypoints->len; i++) {
    CornuWaypoint *waypoint = cornu_route_waypoint(route, i);
    *waypoint = cornu_waypoint_copy(waypoint);
    waypoint->id = 0;
    g_array_append_val(selection, i);
  }
  return selection;
}

GArray *cornu_route_extract(const CornuRoute *route, const GArray *selection) {
  GArray *copies = cornu_waypoints_new();
  for (guint i = 0; i < selected_count(route, selection); i++) {
    CornuWaypoint copy = cornu_waypoint_copy(selected(route, selection, i));
    g_array_append_val(copies, copy);
  }
  return copies;
}

GArray *cornu_route_duplicate(CornuRoute *route, const GArray *selection, CornuVec2 offset) {
  g_autoptr(GArray) copies = cornu_route_extract(route, selection);
  GArray *added =
      cornu_route_paste(route, copies->len > 0 ? selected_index(selection, copies->len - 1) + 1 : 0, copies);
  cornu_route_move(route, added, offset);
  return added;
}

/* One pass, since removing 100,000 waypoints one by one would move the rest as often. */
void cornu_route_delete(CornuRoute *route, const GArray *selection) {
  guint kept = 0, deleted = 0;
  for (guint i = 0; i < route->waypoints->len; i++) {
    if (deleted < selected_count(route, selection) && selected_index(selection, deleted) == i) {
      deleted++;
      continue;
    }
    CornuWaypoint displaced = *cornu_route_waypoint(route, kept);
    *cornu_route_waypoint(route, kept++) = *cornu_route_waypoint(route, i);
    *cornu_route_waypoint(route, i) = displaced;
  }
  g_array_set_size(route->waypoints, kept);
}

CornuVec2 cornu_route_centre(const CornuRoute *route, const GArray *selection) {
  if (selected_count(route, selection) == 0)
    return (CornuVec2){0, 0};
  CornuVec2 low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  for (guint i = 0; i < selected_count(route, selection); i++) {
    const CornuWaypoint *waypoint = selected(route, selection, i);
    low = (CornuVec2){fmin(low.x, waypoint->x), fmin(low.y, waypoint->y)};
    high = (CornuVec2){fmax(high.x, waypoint->x), fmax(high.y, waypoint->y)};
  }
  return cornu_vec2_scale(cornu_vec2_add(low, high), 0.5);
}

/* Swaps up and down about `from` if it `flips`, turns about it, and then moves it to `to`. */
typedef struct {
  CornuVec2 from, to;
  gboolean flips;
  double angle_deg;
  CornuVec2 turn; /* the unit vector of that angle */
} Motion;

static Motion motion_about(CornuVec2 centre, gboolean flips, double angle_deg) {
  CornuVec2 turn = cornu_vec2_unit(cornu_radians(angle_deg));
  if (fmod(angle_deg, 90) == 0)
    turn = (CornuVec2){round(turn.x), round(turn.y)};
  return (Motion){centre, centre, flips, angle_deg, turn};
}

static void move_point(const Motion *motion, double *x, double *y) {
  CornuVec2 arm = {*x - motion->from.x, motion->flips ? motion->from.y - *y : *y - motion->from.y};
  CornuVec2 moved = cornu_vec2_add(motion->to, cornu_vec2_rotate(arm, motion->turn));
  *x = moved.x;
  *y = moved.y;
}

/* In (−180, 180]. */
static double wrap_degrees(double degrees) {
  double wrapped = remainder(degrees, 360);
  return wrapped == -180 ? 180 : wrapped;
}

static void turn_angle(const Motion *motion, double *degrees) {
  if (motion->flips || motion->angle_deg != 0)
    *degrees = wrap_degrees(motion->angle_deg + (motion->flips ? -*degrees : *degrees));
}

static void move_markers(CornuRoute *route, const Motion *motion) {
  for (guint i = 0; i < route->zones->len; i++) {
    CornuZone *zone = &g_array_index(route->zones, CornuZone, i);
    move_point(motion, &zone->from.x, &zone->from.y);
    move_point(motion, &zone->to.x, &zone->to.y);
    for (guint j = 0; zone->polygon != NULL && j < zone->polygon->len; j++)
      move_point(motion, &g_array_index(zone->polygon, CornuVec2, j).x, &g_array_index(zone->polygon, CornuVec2, j).y);
  }
  for (guint i = 0; i < route->events->len; i++) {
    CornuAnchor *at = &g_array_index(route->events, CornuEvent, i).at;
    move_point(motion, &at->x, &at->y);
  }
}

static void apply(CornuRoute *route, const GArray *selection, Motion motion) {
  for (guint i = 0; i < selected_count(route, selection); i++) {
    CornuWaypoint *waypoint = selected(route, selection, i);
    move_point(&motion, &waypoint->x, &waypoint->y);
    turn_angle(&motion, &waypoint->heading_deg);
    turn_angle(&motion, &waypoint->direction_deg);
  }
  if (selected_count(route, selection) == route->waypoints->len)
    move_markers(route, &motion);
}

void cornu_route_move(CornuRoute *route, const GArray *selection, CornuVec2 offset) {
  apply(route, selection, (Motion){.to = offset, .turn = {1, 0}});
}

void cornu_route_rotate(CornuRoute *route, const GArray *selection, CornuVec2 centre, double angle_deg) {
  apply(route, selection, motion_about(centre, FALSE, angle_deg));
}

void cornu_route_mirror(CornuRoute *route, const GArray *selection, CornuVec2 centre, double axis_deg) {
  apply(route, selection, motion_about(centre, TRUE, 2 * axis_deg));
}

static void swap_numbers(double *a, double *b) {
  double former = *a;
  *a = *b;
  *b = former;
}

static void copy_leg(const CornuWaypoint *from, CornuWaypoint *to) {
  to->reverse = from->reverse;
  to->travel = from->travel;
  to->speed_limit = from->speed_limit;
}

/* A leg's properties stand on the waypoint that it leaves, which is about to be the one at its other end. */
static void hand_legs_to_their_ends(CornuRoute *route) {
  guint count = route->waypoints->len;
  if (count == 0)
    return;
  CornuWaypoint last = *cornu_route_waypoint(route, count - 1);
  for (guint i = count - 1; i > 0; i--)
    copy_leg(cornu_route_waypoint(route, i - 1), cornu_route_waypoint(route, i));
  copy_leg(&last, cornu_route_waypoint(route, 0));
}

static void reverse_markers(CornuRoute *route) {
  for (guint i = 0; i < route->zones->len; i++) {
    CornuZone *zone = &g_array_index(route->zones, CornuZone, i);
    CornuAnchor from = zone->from;
    zone->from = (CornuAnchor){zone->to.x, zone->to.y, 1 - zone->to.along};
    zone->to = (CornuAnchor){from.x, from.y, 1 - from.along};
  }
  for (guint i = 0; i < route->events->len; i++) {
    CornuAnchor *at = &g_array_index(route->events, CornuEvent, i).at;
    at->along = 1 - at->along;
  }
}

void cornu_route_reverse(CornuRoute *route, const CornuVehicleType *vehicle) {
  hand_legs_to_their_ends(route);
  for (guint i = 0; i < route->waypoints->len; i++) {
    CornuWaypoint *waypoint = cornu_route_waypoint(route, i);
    swap_numbers(&waypoint->handle_in, &waypoint->handle_out);
    waypoint->direction_deg = wrap_degrees(waypoint->direction_deg + 180);
    if (vehicle->heading != CORNU_HEADING_INDEPENDENT)
      waypoint->heading_deg = wrap_degrees(waypoint->heading_deg + 180);
  }
  for (guint low = route->closed == CORNU_FLAG_TRUE, end = route->waypoints->len; low + 1 < end; low++, end--) {
    CornuWaypoint first = *cornu_route_waypoint(route, low);
    *cornu_route_waypoint(route, low) = *cornu_route_waypoint(route, end - 1);
    *cornu_route_waypoint(route, end - 1) = first;
  }
  swap_numbers(&route->start_speed, &route->end_speed);
  reverse_markers(route);
}
