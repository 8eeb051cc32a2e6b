/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one table of keys and gestures. */
#include "app/window/shortcuts.h"

#include <glib/gi18n-lib.h>

/* Lines to a column of the shortcuts window, so that it fits a screen 600 pixels high. */
#define COLUMN_LINES 10

typedef enum {
  HEADING,
  GLOBAL,
  LOCAL,
  LISTED,  /* a key that some widget handles itself */
  GESTURE, /* `keys` says in words what to do */
} Kind;

typedef struct {
  Kind kind;
  const char *title;
  const char *keys; /* separated by spaces; the first is shown, or all when LISTED */
  const char *action;
} Shortcut;

static const Shortcut shortcuts[] = {
    {HEADING, N_("Files")},
    {GLOBAL, N_("New project"), "<Control>n", "win.new"},
    {GLOBAL, N_("New window"), "<Control><Shift>n", "app.new-window"},
    {GLOBAL, N_("Open or import"), "<Control>o", "win.open"},
    {GLOBAL, N_("Save"), "<Control>s", "win.save"},
    {GLOBAL, N_("Save as"), "<Control><Shift>s", "win.save-as"},
    {GLOBAL, N_("Export"), "<Control><Shift>e", "win.export"},
    {GLOBAL, N_("Export again"), "<Control>e", "win.export-again"},
    {GLOBAL, N_("Back to the start page"), "<Control>w", "win.close-project"},
    {GLOBAL, N_("Quit"), "<Control>q", "app.quit"},

    {HEADING, N_("Tools")},
    {LOCAL, N_("Select and move"), "v", "win.tool::select"},
    {LOCAL, N_("Add points"), "p", "win.tool::point"},
    {LOCAL, N_("Add poses"), "o", "win.tool::pose"},
    {LOCAL, N_("Add a zone"), "z", "win.tool::zone"},
    {LOCAL, N_("Add an event"), "e", "win.tool::event"},
    {LOCAL, N_("Draw a round obstacle"), "c", "win.tool::circle"},
    {LOCAL, N_("Draw a polygon obstacle"), "g", "win.tool::polygon"},
    {LOCAL, N_("Measure"), "r", "win.tool::ruler"},
    {LOCAL, N_("Snapping"), "s", "win.snapping"},

    {HEADING, N_("Comparing")},
    {GLOBAL, N_("Design"), "<Control><Alt>d", "win.mode::design"},
    {GLOBAL, N_("Compare"), "<Control><Alt>c", "win.mode::compare"},
    {GLOBAL, N_("Pin a variant"), "<Control><Alt>p", "win.pin-variant"},

    {HEADING, N_("Editing")},
    {GLOBAL, N_("Undo"), "<Control>z", "win.undo"},
    {GLOBAL, N_("Redo"), "<Control><Shift>z <Control>y", "win.redo"},
    {LOCAL, N_("Select all"), "<Control>a", "win.select-all"},
    {LOCAL, N_("Cut"), "<Control>x", "win.cut"},
    {LOCAL, N_("Copy"), "<Control>c", "win.copy"},
    {LOCAL, N_("Paste"), "<Control>v", "win.paste"},
    {GLOBAL, N_("Duplicate"), "<Control>d", "win.duplicate"},
    {LOCAL, N_("Delete"), "Delete KP_Delete BackSpace", "win.delete"},
    {LOCAL, N_("Add a waypoint"), "Insert i", "win.add-waypoint"},

    {HEADING, N_("Waypoints")},
    {GLOBAL, N_("Edit the selection’s fields"), "<Alt>Return", "win.edit-selection"},
    {GLOBAL, N_("Move by a distance"), "<Control>m", "win.move"},
    {GLOBAL, N_("Rotate by an angle"), "<Control>r", "win.rotate"},
    {LOCAL, N_("Mirror left to right"), "m", "win.mirror-left-right"},
    {LOCAL, N_("Mirror top to bottom"), "<Shift>m", "win.mirror-top-bottom"},
    {LOCAL, N_("Stop there"), "t", "win.stop"},
    {LOCAL, N_("Drive on backwards"), "b", "win.backwards"},
    {LOCAL, N_("Fix or free the heading"), "h", "win.pose"},

    {HEADING, N_("With the Pointer")},
    {GESTURE, N_("Insert a waypoint"), N_("Double-click the path")},
    {GESTURE, N_("Select several"), N_("Shift-click, or drag a box")},
    {GESTURE, N_("Turn or shape a pose"), N_("Drag its arrow or its handles")},
    {GESTURE, N_("Invert snapping"), N_("Hold Ctrl while dragging")},
    {GESTURE, N_("Pan"), N_("Drag with the middle button or Space")},
    {GESTURE, N_("Zoom"), N_("Turn the wheel, or pinch")},

    {HEADING, N_("On the Canvas")},
    {GLOBAL, N_("Go to the canvas"), "F6", "win.focus-canvas"},
    {LISTED, N_("Previous or next waypoint"), "Page_Up Page_Down"},
    {LISTED, N_("Nudge; further with Shift"), "Left Right Up Down"},
    {LISTED, N_("Turn"), "bracketleft bracketright"},
    {LISTED, N_("Zones, events, obstacles"), "comma period"},
    {LISTED, N_("Play or pause"), "space"},
    {LISTED, N_("Cancel a drag"), "Escape"},
    {LISTED, N_("Menu"), "<Shift>F10"},

    {HEADING, N_("Routes")},
    {GLOBAL, N_("Add"), "<Control>t", "win.add-route"},
    {GLOBAL, N_("Duplicate"), "<Control><Shift>d", "win.duplicate-route"},
    {GLOBAL, N_("Rename"), "F2", "win.rename-route"},
    {GLOBAL, N_("Reverse route"), "<Control><Shift>r", "win.reverse"},
    {GLOBAL, N_("Route around obstacles"), "<Control>g", "win.route-around"},
    {GLOBAL, N_("Previous route"), "<Control>Page_Up", "win.previous-route"},
    {GLOBAL, N_("Next route"), "<Control>Page_Down", "win.next-route"},
    {GLOBAL, N_("Move up"), "<Control><Shift>Page_Up", "win.raise-route"},
    {GLOBAL, N_("Move down"), "<Control><Shift>Page_Down", "win.lower-route"},

    {HEADING, N_("View")},
    {GLOBAL, N_("Zoom in"), "<Control>plus <Control>equal <Control>KP_Add", "win.zoom-in"},
    {GLOBAL, N_("Zoom out"), "<Control>minus <Control>KP_Subtract", "win.zoom-out"},
    {GLOBAL, N_("Fit to view"), "<Control>0 <Control>KP_0", "win.zoom-fit"},
    {GLOBAL, N_("Play or pause"), "F5", "win.play"},
    {GLOBAL, N_("Interrupt at the cursor"), "<Shift>F5", "win.stop-now"},
    {GLOBAL, N_("Keyboard shortcuts"), "<Control>question F1", "win.show-help-overlay"},

    {HEADING, N_("Sidebars")},
    {GLOBAL, N_("Routes sidebar"), "F9", "win.show-routes"},
    {GLOBAL, N_("Properties sidebar"), "<Shift>F9", "win.show-properties"},
    {GLOBAL, N_("Plots"), "<Control>F9", "win.show-plots"},
    {GLOBAL, N_("Route"), "<Alt>1", "win.page::route"},
    {GLOBAL, N_("Limits"), "<Alt>2", "win.page::limits"},
    {GLOBAL, N_("Vehicle"), "<Alt>3", "win.page::vehicle"},
    {GLOBAL, N_("Map"), "<Alt>4", "win.page::map"},
};

void cornu_shortcuts_install_global(GtkApplication *application) {
  for (guint i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
    if (shortcuts[i].kind != GLOBAL)
      continue;
    g_auto(GStrv) keys = g_strsplit(shortcuts[i].keys, " ", -1);
    gtk_application_set_accels_for_action(application, shortcuts[i].action, (const char *const *)keys);
  }
}

static GtkShortcut *shortcut_new(const Shortcut *row) {
  g_autofree char *name = NULL, *keys = g_strdelimit(g_strdup(row->keys), " ", '|');
  g_autoptr(GVariant) target = NULL;
  g_action_parse_detailed_name(row->action, &name, &target, NULL);
  GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(name));
  gtk_shortcut_set_arguments(shortcut, target);
  return shortcut;
}

void cornu_shortcuts_install_local(GtkWidget *window) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  for (guint i = 0; i < G_N_ELEMENTS(shortcuts); i++)
    if (shortcuts[i].kind == LOCAL)
      gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut_new(&shortcuts[i]));
  gtk_widget_add_controller(window, controller);
}

static void append_property(GString *xml, const char *name, const char *value) {
  g_autofree char *property = g_markup_printf_escaped("<property name='%s'>%s</property>", name, value);
  g_string_append(xml, property);
}

static void append_shortcut(GString *xml, const Shortcut *row) {
  g_string_append(xml, "<child><object class='GtkShortcutsShortcut'>");
  append_property(xml, "title", _(row->title));
  if (row->kind == GESTURE) {
    append_property(xml, "shortcut-type", "gesture");
    append_property(xml, "subtitle", _(row->keys));
  } else {
    g_autofree char *keys = g_strndup(row->keys, strcspn(row->keys, row->kind == LISTED ? "" : " "));
    append_property(xml, "accelerator", keys);
  }
  g_string_append(xml, "</object></child>");
}

/* A shortcuts window can be filled only by a builder. */
void cornu_shortcuts_present(GtkWindow *parent) {
  g_autoptr(GString) xml = g_string_new("<interface><object class='GtkShortcutsWindow' id='window'>"
                                        "<child><object class='GtkShortcutsSection' id='section'>");
  /* GTK shuffles the pages that it has whenever a group is added, so until the last there is only one. */
  append_property(xml, "max-height", "1000");
  for (guint i = 0; i < G_N_ELEMENTS(shortcuts);) {
    g_string_append(xml, "<child><object class='GtkShortcutsGroup'>");
    append_property(xml, "title", _(shortcuts[i].title));
    for (i++; i < G_N_ELEMENTS(shortcuts) && shortcuts[i].kind != HEADING; i++)
      append_shortcut(xml, &shortcuts[i]);
    g_string_append(xml, "</object></child>");
  }
  g_string_append(xml, "</object></child></object></interface>");
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, (gssize)xml->len);
  g_object_set(gtk_builder_get_object(builder, "section"), "max-height", COLUMN_LINES, NULL);
  GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
  gtk_window_set_transient_for(window, parent);
  gtk_window_set_destroy_with_parent(window, TRUE);
  gtk_window_set_modal(window, TRUE);
  gtk_window_present(window);
}
