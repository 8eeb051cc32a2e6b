/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps an editor's unsaved work in a recovery file. */
#include "app/files/keeper.h"

#include "formats/map/project-world.h"

#include <glib/gi18n-lib.h>

#define DELAY_MS 1000

struct _CornuKeeper {
  GObject parent_instance;

  CornuEditor *editor; /* NULL once stopped */
  const CornuOrigin *origin;
  CornuRecovery *recovery;
  CornuProject *kept; /* the snapshot last written, or being written */
  guint timer;
  gboolean writing, has_warned;
};

G_DEFINE_FINAL_TYPE(CornuKeeper, cornu_keeper, G_TYPE_OBJECT)

typedef struct {
  CornuRecovery *recovery;
  CornuProject *project;
  char *project_path;
  CornuOrigin origin;
} Writing;

static void history_changed_cb(CornuKeeper *self);

static void writing_free(Writing *writing) {
  cornu_recovery_unref(writing->recovery);
  cornu_project_unref(writing->project);
  cornu_origin_clear(&writing->origin);
  g_free(writing->project_path);
  g_free(writing);
}

static gboolean is_modified(CornuKeeper *self) {
  return self->editor && cornu_document_is_modified(cornu_editor_get_document(self->editor));
}

static void warn_once(CornuKeeper *self, const GError *error) {
  if (self->has_warned || !self->editor)
    return;
  self->has_warned = TRUE;
  g_autofree char *text = g_strdup_printf(_("Unsaved work cannot be kept for recovery. %s"), error->message);
  cornu_editor_show_message(self->editor, text);
}

/* NULL when there is nowhere to write. */
static Writing *begin_writing(CornuKeeper *self) {
  g_autoptr(GError) error = NULL;
  if (!self->recovery && !(self->recovery = cornu_recovery_new(&error))) {
    warn_once(self, error);
    return NULL;
  }
  g_clear_pointer(&self->kept, cornu_project_unref);
  self->kept = cornu_project_ref(cornu_editor_get_project(self->editor));
  Writing *writing = g_new(Writing, 1);
  *writing = (Writing){cornu_recovery_ref(self->recovery), cornu_project_ref(self->kept),
                       g_strdup(cornu_editor_get_path(self->editor))};
  cornu_origin_copy(self->origin, &writing->origin);
  return writing;
}

static gboolean write_out(const Writing *writing, GError **error) {
  g_autoptr(CornuProject) copy = cornu_project_copy(writing->project);
  cornu_project_move_files(copy, writing->project_path, NULL);
  return cornu_recovery_write(writing->recovery, copy, &writing->origin, error);
}

static void write_in_thread(GTask *task, gpointer source, gpointer writing, GCancellable *cancellable) {
  GError *error = NULL;
  if (write_out(writing, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void written_cb(GObject *source, GAsyncResult *result, gpointer writing) {
  CornuKeeper *self = CORNU_KEEPER(source);
  g_autoptr(GError) error = NULL;
  if (!g_task_propagate_boolean(G_TASK(result), &error))
    warn_once(self, error);
  writing_free(writing);
  self->writing = FALSE;
  history_changed_cb(self);
  if (g_application_get_default())
    g_application_release(g_application_get_default());
}

static gboolean timer_cb(gpointer data) {
  CornuKeeper *self = data;
  self->timer = 0;
  Writing *writing = begin_writing(self);
  if (!writing)
    return G_SOURCE_REMOVE;
  self->writing = TRUE;
  /* The program outlasts the write, or work let go meanwhile would be left behind and offered. */
  if (g_application_get_default())
    g_application_hold(g_application_get_default());
  g_autoptr(GTask) task = g_task_new(self, NULL, written_cb, writing);
  g_task_set_task_data(task, writing, NULL);
  g_task_run_in_thread(task, write_in_thread);
  return G_SOURCE_REMOVE;
}

static void forget(CornuKeeper *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  g_clear_pointer(&self->recovery, cornu_recovery_discard);
  g_clear_pointer(&self->kept, cornu_project_unref);
}

static void history_changed_cb(CornuKeeper *self) {
  if (!is_modified(self))
    forget(self);
  else if (!self->timer && !self->writing && self->kept != cornu_editor_get_project(self->editor))
    self->timer = g_timeout_add(DELAY_MS, timer_cb, self);
}

void cornu_keeper_adopt(CornuKeeper *self, CornuRecovery *recovery) {
  forget(self);
  self->recovery = cornu_recovery_ref(recovery);
}

void cornu_keeper_write_now(CornuKeeper *self) {
  Writing *writing = is_modified(self) ? begin_writing(self) : NULL;
  g_autoptr(GError) error = NULL;
  if (writing && !write_out(writing, &error))
    g_printerr("cornu: %s\n", error->message);
  g_clear_pointer(&writing, writing_free);
}

void cornu_keeper_stop(CornuKeeper *self) {
  forget(self);
  g_clear_object(&self->editor);
}

static void cornu_keeper_finalize(GObject *object) {
  CornuKeeper *self = CORNU_KEEPER(object);
  g_clear_pointer(&self->recovery, cornu_recovery_unref);
  cornu_keeper_stop(self);
  G_OBJECT_CLASS(cornu_keeper_parent_class)->finalize(object);
}

static void cornu_keeper_class_init(CornuKeeperClass *class) {
  G_OBJECT_CLASS(class)->finalize = cornu_keeper_finalize;
}

static void cornu_keeper_init(CornuKeeper *self) {
}

CornuKeeper *cornu_keeper_new(CornuEditor *editor, const CornuOrigin *origin) {
  CornuKeeper *self = g_object_new(CORNU_TYPE_KEEPER, NULL);
  self->editor = g_object_ref(editor);
  self->origin = origin;
  g_signal_connect_object(editor, "history-changed", G_CALLBACK(history_changed_cb), self, G_CONNECT_SWAPPED);
  return self;
}
