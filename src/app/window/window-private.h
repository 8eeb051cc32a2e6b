/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the files of the window share. */
#pragma once

#include "app/files/disk.h"
#include "app/files/keeper.h"
#include "app/window/window.h"
#include "app/window/workspace.h"

struct _CornuWindow {
  AdwApplicationWindow parent_instance;

  AdwWindowTitle *title;
  AdwSplitButton *open_button;
  GtkMenuButton *menu_button;
  GtkWidget *header_bar, *editing_start, *editing_end, *undo_button, *redo_button;
  GtkWidget *recovery_bar, *disk_bar;
  GtkLabel *recovery_label;
  AdwToastOverlay *toasts;
  GtkStack *pages;
  CornuWorkspace *workspace;
  AdwToast *toast; /* the one on show, or NULL */

  GSettings *settings;
  CornuEditor *editor;
  GPtrArray *commands; /* GSimpleAction */
  gboolean editing;    /* and not on the start page */
  gboolean closed;     /* what was under way is to do nothing when it ends */

  CornuOrigin origin;
  char *source; /* what the document was imported from, or NULL */
  GFileMonitor *monitor;
  CornuKeeper *keeper;
  CornuRecovery *offered;
  guint n_reading;
  GQueue saves;     /* the first is under way */
  gboolean leaving; /* the user is being asked about unsaved work */

  guint frames_to_sync;
};

typedef enum {
  CORNU_NEEDS_NOTHING = 0,
  CORNU_NEEDS_DOCUMENT = 1 << 0,
  CORNU_NEEDS_REST = 1 << 1, /* no gesture is under way */
  CORNU_NEEDS_WAYPOINTS = 1 << 2,
  CORNU_NEEDS_SELECTED_WAYPOINTS = 1 << 3,
  CORNU_NEEDS_SELECTION = 1 << 4, /* waypoints or an item */
  CORNU_NEEDS_TRAJECTORY = 1 << 5,
  CORNU_NEEDS_UNDO = 1 << 6,
  CORNU_NEEDS_REDO = 1 << 7,
  CORNU_NEEDS_ROUTE_ABOVE = 1 << 8,
  CORNU_NEEDS_ROUTE_BELOW = 1 << 9,
  CORNU_NEEDS_EDITING = CORNU_NEEDS_DOCUMENT | CORNU_NEEDS_REST,
} CornuNeeds;

typedef struct CornuCommand CornuCommand;

/* What a command is run with. */
typedef struct {
  CornuWindow *window;
  CornuEditor *editor;
  const char *parameter; /* NULL unless the command takes one */
  int variant;
} CornuCall;

/* The preset whose id is the parameter, or NULL. */
const CornuPreset *cornu_call_get_preset(const CornuCall *call);

/* A row of a table of actions, which ends with a NULL name. Typed values are committed before it runs. */
struct CornuCommand {
  const char *name;
  void (*run)(const CornuCall *call);
  CornuNeeds needs;
  int variant; /* tells apart the rows that share a function */
  gboolean takes_string;
  GVariant *(*get_state)(const CornuCall *call); /* may be NULL */
};

extern const CornuCommand cornu_file_commands[], cornu_save_commands[], cornu_edit_commands[], cornu_add_commands[],
    cornu_route_commands[], cornu_view_commands[], cornu_compare_commands[];

void cornu_window_add_commands(CornuWindow *self);
void cornu_window_update_commands(CornuWindow *self);
void cornu_window_add_inspection(CornuWindow *self);

/* Brings the title, the pages and the actions up to date. */
void cornu_window_refresh(CornuWindow *self);

/* Focuses the canvas, with a tool to draw when the route is empty and otherwise the one to select. */
void cornu_window_start_editing(CornuWindow *self);

void cornu_window_show_toast(CornuWindow *self, const char *text);

/* Says what reading left out, with the details a click away. `warnings` holds strings, and may be empty. */
void cornu_window_show_warnings(CornuWindow *self, const GPtrArray *warnings);

const char *cornu_window_get_name(CornuWindow *self);

/* Takes over the members of `origin`, and watches its file. */
void cornu_window_set_origin(CornuWindow *self, CornuOrigin *origin);
void cornu_window_init_files(CornuWindow *self);

/* Asks about unsaved work and saves it if so told. It finishes with TRUE when the document may go. */
void cornu_window_leave_async(CornuWindow *self, GAsyncReadyCallback callback, gpointer data);
gboolean cornu_window_leave_finish(CornuWindow *self, GAsyncResult *result);

/* Takes and shows a file chooser, and calls `chosen` with the file, or with NULL when there is none. */
typedef void (*CornuChosenFunc)(CornuWindow *self, GFile *file, gpointer data);
void cornu_window_show_chooser(CornuWindow *self, GtkFileChooser *chooser, CornuChosenFunc chosen, gpointer data);

typedef struct {
  const char *title; /* marked with N_(); NULL ends a list */
  CornuUnit unit;
} CornuQuestion;

/* Asks for up to two quantities, and calls `answered` with them unless the user cancels. */
typedef void (*CornuAnsweredFunc)(CornuEditor *editor, const double *values);
void cornu_window_ask_quantities(CornuWindow *self, const char *heading, const char *verb,
                                 const CornuQuestion *questions, CornuAnsweredFunc answered);

/* Asks for a line of text, starting from `text`. */
void cornu_window_ask_text(CornuWindow *self, const char *heading, const char *verb, const char *text,
                           void (*answered)(CornuEditor *editor, const char *text));
