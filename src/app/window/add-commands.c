/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The commands that add a waypoint or an item without a drag, from a menu or the keyboard. */
#include "app/window/window-private.h"
#include "document/edits.h"
#include "render/numbers.h"

#include <glib/gi18n-lib.h>

/* What is added without a place or a size of its own is about this many pixels away, or across. */
#define STRIDE_PIXELS 60

/* A zone added at the cursor covers this share of the route. */
#define ZONE_SHARE 0.2

static CornuCanvas *get_canvas(const CornuCall *call) {
  return cornu_workspace_get_canvas(call->window->workspace);
}

/* The round length in the display unit that is at least this many pixels. */
static double round_length(const CornuCall *call, double pixels) {
  double unit = cornu_shown_unit(CORNU_UNIT_LENGTH, cornu_editor_get_length_unit(call->editor)).size;
  return unit * cornu_round_step(pixels / cornu_canvas_get_view(get_canvas(call))->scale / unit);
}

/* Drops the digits that are finer than a pixel. */
static CornuVec2 tidy(const CornuCall *call, CornuVec2 place) {
  double per_metre = 1 / round_length(call, 1);
  return (CornuVec2){round(place.x * per_metre) / per_metre + 0.0, round(place.y * per_metre) / per_metre + 0.0};
}

static CornuVec2 get_place(const CornuRoute *route, guint index) {
  return (CornuVec2){cornu_route_waypoint(route, index)->x, cornu_route_waypoint(route, index)->y};
}

static void insert_point(const CornuCall *call, guint index, CornuVec2 place) {
  place = tidy(call, place);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  index = MIN(index, route->waypoints->len);
  cornu_route_insert(route, index, cornu_waypoint_at(place.x, place.y));
  if (cornu_editor_try_commit(call->editor, draft, _("Add Waypoint"), NULL))
    cornu_editor_select(call->editor, &index, 1);
}

/* Midway to the next waypoint; after the last, a stride further on. */
static CornuVec2 guess_place(const CornuCall *call, guint index) {
  const CornuRoute *route = cornu_editor_get_route(call->editor);
  if (index == 0)
    return cornu_canvas_get_view(get_canvas(call))->centre;
  CornuVec2 before = get_place(route, index - 1);
  if (index < route->waypoints->len)
    return cornu_vec2_scale(cornu_vec2_add(before, get_place(route, index)), 0.5);
  double travel = index > 1 ? cornu_vec2_angle(cornu_vec2_sub(before, get_place(route, index - 2))) : 0;
  double angle = cornu_number_or(cornu_radians(cornu_route_waypoint(route, index - 1)->heading_deg), travel);
  return cornu_vec2_step(before, cornu_vec2_unit(angle), round_length(call, STRIDE_PIXELS));
}

static void run_add_waypoint(const CornuCall *call) {
  guint index = cornu_editor_get_insertion_index(call->editor);
  CornuVec2 place = guess_place(call, index);
  insert_point(call, index, place);
  if (!cornu_box_holds(cornu_view_box(cornu_canvas_get_view(get_canvas(call)), 0), place))
    cornu_editor_reveal(call->editor, place);
}

static void run_add_here(const CornuCall *call) {
  CornuHit hit = cornu_canvas_get_context(get_canvas(call));
  insert_point(call, hit.kind == CORNU_HIT_PATH ? hit.index + 1 : G_MAXUINT, hit.place);
}

static const CornuPlan *get_plan(const CornuCall *call) {
  return cornu_result_get_plan(cornu_editor_get_result(call->editor));
}

static double get_cursor_distance(const CornuCall *call) {
  CornuState state;
  cornu_trajectory_state(get_plan(call)->trajectory, cornu_editor_get_cursor(call->editor), &state);
  return state.s;
}

static void commit_item(const CornuCall *call, CornuProject *draft, CornuItemKind kind, const char *label) {
  CornuItem item = {kind, cornu_project_get_items(draft, cornu_editor_get_route_index(call->editor), kind)->len - 1};
  if (!cornu_editor_try_commit(call->editor, draft, label, NULL))
    return;
  cornu_editor_select_item(call->editor, item);
  cornu_workspace_focus_page(call->window->workspace, "route");
}

static void run_add_event(const CornuCall *call) {
  double s = call->variant ? cornu_canvas_get_context(get_canvas(call)).s : get_cursor_distance(call);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  cornu_route_add_event(route, cornu_anchor_on_path(get_plan(call)->path, s));
  commit_item(call, draft, CORNU_ITEM_EVENT, _("Add Event"));
}

static void run_add_zone(const CornuCall *call) {
  const CornuPath *path = get_plan(call)->path;
  double span = ZONE_SHARE * path->length, start = MIN(get_cursor_distance(call), path->length - span);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  CornuZone *zone =
      cornu_route_add_zone(route, cornu_anchor_on_path(path, start), cornu_anchor_on_path(path, start + span));
  zone->limits.value[CORNU_LIMIT_SPEED][0] = draft->limits.value[CORNU_LIMIT_SPEED][0] / 2;
  commit_item(call, draft, CORNU_ITEM_ZONE, _("Add Zone"));
}

static void run_add_obstacle(const CornuCall *call) {
  CornuProject *draft = cornu_editor_draft(call->editor, NULL);
  cornu_project_add_circle(draft, tidy(call, cornu_canvas_get_view(get_canvas(call))->centre),
                           round_length(call, STRIDE_PIXELS) / 2);
  commit_item(call, draft, CORNU_ITEM_OBSTACLE, _("Add Obstacle"));
}

static void run_stop_now(const CornuCall *call) {
  cornu_plots_pane_stop_now(cornu_workspace_get_plots(call->window->workspace));
}

#define ON_PATH (CORNU_NEEDS_EDITING | CORNU_NEEDS_TRAJECTORY)

const CornuCommand cornu_add_commands[] = {
    {"add-waypoint", run_add_waypoint, CORNU_NEEDS_EDITING},
    {"add-here", run_add_here, CORNU_NEEDS_EDITING},
    {"add-event", run_add_event, ON_PATH, FALSE},
    {"event-here", run_add_event, ON_PATH, TRUE},
    {"add-zone", run_add_zone, ON_PATH},
    {"add-obstacle", run_add_obstacle, CORNU_NEEDS_EDITING},
    {"stop-now", run_stop_now, ON_PATH},
    {NULL},
};
