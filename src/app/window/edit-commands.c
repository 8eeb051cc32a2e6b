/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The commands that change waypoints which are there: history, clipboard and transforms. */
#include "app/window/window-private.h"
#include "document/edits.h"
#include "formats/csv/csv.h"
#include "render/numbers.h"

#include <glib/gi18n-lib.h>

/* Copies lie about this many pixels from their originals, so that both can be seen. */
#define DUPLICATE_PIXELS 20

enum { MARK_STOP, MARK_BACKWARDS, MARK_POSE };

static void run_history(const CornuCall *call) {
  (call->variant ? cornu_document_redo : cornu_document_undo)(cornu_editor_get_document(call->editor));
}

static void run_select_all(const CornuCall *call) {
  guint count = cornu_editor_get_route(call->editor)->waypoints->len;
  g_autofree guint *indices = g_new(guint, count);
  for (guint i = 0; i < count; i++)
    indices[i] = i;
  cornu_editor_select(call->editor, indices, count);
}

/* The selection, or NULL for the whole route when nothing is selected. */
static const GArray *get_subject(CornuEditor *editor) {
  const GArray *selection = cornu_editor_get_selection(editor);
  return selection->len > 0 ? selection : NULL;
}

static void commit_and_select(CornuEditor *editor, CornuProject *draft, const char *label, const GArray *selection) {
  if (cornu_editor_try_commit(editor, draft, label, NULL))
    cornu_editor_select(editor, (const guint *)selection->data, selection->len);
}

static void run_delete(const CornuCall *call) {
  CornuItem item = cornu_editor_get_item(call->editor);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  if (item.kind == CORNU_ITEM_NONE)
    cornu_route_delete(route, cornu_editor_get_selection(call->editor));
  else
    g_array_remove_index(cornu_project_get_items(draft, cornu_editor_get_route_index(call->editor), item.kind),
                         item.index);
  cornu_editor_commit(call->editor, draft, _("Delete"));
}

static void run_copy(const CornuCall *call) {
  g_autoptr(GArray) waypoints = cornu_route_extract(cornu_editor_get_route(call->editor), get_subject(call->editor));
  g_autofree char *rows = cornu_waypoints_to_rows(waypoints);
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(call->window)), rows);
}

static void run_cut(const CornuCall *call) {
  run_copy(call);
  run_delete(call);
}

static void paste_rows(CornuWindow *self, const char *text) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) waypoints = cornu_waypoints_from_rows(text, warnings, &error);
  if (!waypoints) {
    g_autofree char *message = g_strdup_printf(_("Nothing was pasted. %s"), error->message);
    cornu_window_show_toast(self, message);
    return;
  }
  gboolean was_empty = cornu_editor_get_route(self->editor)->waypoints->len == 0;
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(self->editor, &route);
  g_autoptr(GArray) pasted = cornu_route_paste(route, cornu_editor_get_insertion_index(self->editor), waypoints);
  cornu_window_show_warnings(self, warnings);
  commit_and_select(self->editor, draft, _("Paste"), pasted);
  if (was_empty)
    cornu_canvas_fit(cornu_workspace_get_canvas(self->workspace));
}

static void clipboard_read_cb(GObject *clipboard, GAsyncResult *result, gpointer data) {
  g_autoptr(CornuWindow) self = data;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (self->closed || !self->editing || cornu_document_in_gesture(cornu_editor_get_document(self->editor)))
    return;
  if (text)
    paste_rows(self, text);
  else
    cornu_window_show_toast(self, _("There is no text to paste. Copy waypoints, or rows of x and y in a spreadsheet."));
}

static void run_paste(const CornuCall *call) {
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(call->window)), NULL, clipboard_read_cb,
                                g_object_ref(call->window));
}

static void run_duplicate(const CornuCall *call) {
  const CornuView *view = cornu_canvas_get_view(cornu_workspace_get_canvas(call->window->workspace));
  double step = cornu_round_step(DUPLICATE_PIXELS / view->scale);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  g_autoptr(GArray) copies = cornu_route_duplicate(route, get_subject(call->editor), (CornuVec2){step, -step});
  commit_and_select(call->editor, draft, _("Duplicate"), copies);
}

static void move_by(CornuEditor *editor, const double *offset) {
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(editor, &route);
  cornu_route_move(route, get_subject(editor), (CornuVec2){offset[0], offset[1]});
  cornu_editor_try_commit(editor, draft, _("Move"), NULL);
}

static void run_move(const CornuCall *call) {
  static const CornuQuestion questions[] = {
      {N_("To the right"), CORNU_UNIT_LENGTH}, {N_("Upwards"), CORNU_UNIT_LENGTH}, {NULL}};
  cornu_window_ask_quantities(call->window, get_subject(call->editor) ? _("Move Selection") : _("Move Route"),
                              _("_Move"), questions, move_by);
}

static void rotate_by(CornuEditor *editor, const double *angle_deg) {
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(editor, &route);
  cornu_route_rotate(route, get_subject(editor), cornu_route_centre(route, get_subject(editor)), *angle_deg);
  cornu_editor_try_commit(editor, draft, _("Rotate"), NULL);
}

static void run_rotate(const CornuCall *call) {
  static const CornuQuestion questions[] = {{N_("Counter-clockwise about the middle"), CORNU_UNIT_DEGREES}, {NULL}};
  cornu_window_ask_quantities(call->window, get_subject(call->editor) ? _("Rotate Selection") : _("Rotate Route"),
                              _("_Rotate"), questions, rotate_by);
}

static void run_mirror(const CornuCall *call) {
  const GArray *subject = get_subject(call->editor);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  cornu_route_mirror(route, subject, cornu_route_centre(route, subject), call->variant);
  cornu_editor_try_commit(call->editor, draft, _("Mirror"), NULL);
}

static void run_reverse(const CornuCall *call) {
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  cornu_route_reverse(route, draft->vehicle.type);
  cornu_editor_commit(call->editor, draft, _("Reverse Route"));
}

static gboolean has_mark(const CornuWaypoint *waypoint, int mark) {
  if (mark == MARK_STOP)
    return cornu_waypoint_stops(waypoint);
  return mark == MARK_BACKWARDS ? waypoint->reverse == CORNU_FLAG_TRUE : !isnan(waypoint->heading_deg);
}

/* The first selected waypoint stands for all. */
static gboolean is_marked(const CornuCall *call) {
  const GArray *selection = cornu_editor_get_selection(call->editor);
  const CornuRoute *route = cornu_editor_get_route(call->editor);
  return selection->len > 0 && has_mark(cornu_route_waypoint(route, g_array_index(selection, guint, 0)), call->variant);
}

static GVariant *get_mark(const CornuCall *call) {
  return g_variant_new_boolean(is_marked(call));
}

/* From the waypoint before to the one after, in whole degrees, and turned round when it is left backwards. */
static double guess_heading(const CornuRoute *route, guint index) {
  const CornuWaypoint *from = cornu_route_waypoint(route, index > 0 ? index - 1 : 0);
  const CornuWaypoint *to = cornu_route_waypoint(route, MIN(index + 1, route->waypoints->len - 1));
  guint leg = index + 1 < route->waypoints->len || index == 0 ? index : index - 1;
  double sign = cornu_route_waypoint(route, leg)->reverse == CORNU_FLAG_TRUE ? -1 : 1;
  return round(cornu_degrees(atan2(sign * (to->y - from->y), sign * (to->x - from->x)))) + 0.0;
}

static void set_mark(CornuRoute *route, guint index, int mark, gboolean on) {
  CornuWaypoint *waypoint = cornu_route_waypoint(route, index);
  if (has_mark(waypoint, mark) == on)
    return;
  if (mark == MARK_POSE) {
    waypoint->heading_deg = on ? guess_heading(route, index) : NAN;
  } else if (mark == MARK_BACKWARDS) {
    waypoint->reverse = on ? CORNU_FLAG_TRUE : CORNU_FLAG_UNSET;
  } else {
    waypoint->stop = on ? CORNU_FLAG_TRUE : CORNU_FLAG_UNSET;
    waypoint->wait = NAN;
  }
}

static void run_mark(const CornuCall *call) {
  const GArray *selection = cornu_editor_get_selection(call->editor);
  gboolean on = !is_marked(call);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(call->editor, &route);
  for (guint i = 0; i < selection->len; i++)
    set_mark(route, g_array_index(selection, guint, i), call->variant, on);
  cornu_editor_try_commit(call->editor, draft, _("Change Waypoints"), NULL);
}

#define ON_ROUTE (CORNU_NEEDS_EDITING | CORNU_NEEDS_WAYPOINTS)
#define ON_WAYPOINTS (CORNU_NEEDS_EDITING | CORNU_NEEDS_SELECTED_WAYPOINTS)

const CornuCommand cornu_edit_commands[] = {
    {"undo", run_history, CORNU_NEEDS_EDITING | CORNU_NEEDS_UNDO, FALSE},
    {"redo", run_history, CORNU_NEEDS_EDITING | CORNU_NEEDS_REDO, TRUE},
    {"select-all", run_select_all, ON_ROUTE},
    {"delete", run_delete, CORNU_NEEDS_EDITING | CORNU_NEEDS_SELECTION},
    {"copy", run_copy, ON_ROUTE},
    {"cut", run_cut, ON_WAYPOINTS},
    {"paste", run_paste, CORNU_NEEDS_EDITING},
    {"duplicate", run_duplicate, ON_WAYPOINTS},
    {"move", run_move, ON_ROUTE},
    {"rotate", run_rotate, ON_ROUTE},
    {"mirror-left-right", run_mirror, ON_ROUTE, 90},
    {"mirror-top-bottom", run_mirror, ON_ROUTE, 0},
    {"reverse", run_reverse, ON_ROUTE},
    {"stop", run_mark, ON_WAYPOINTS, MARK_STOP, .get_state = get_mark},
    {"backwards", run_mark, ON_WAYPOINTS, MARK_BACKWARDS, .get_state = get_mark},
    {"pose", run_mark, ON_WAYPOINTS, MARK_POSE, .get_state = get_mark},
    {NULL},
};
