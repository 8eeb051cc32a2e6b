/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and writes projects off the main thread. */
#include "app/files/disk.h"

#include "document/files.h"
#include "formats/import.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

typedef struct {
  CornuProject *project;
  char *path, *expected;
} Saving;

void cornu_opened_free(CornuOpened *opened) {
  g_clear_pointer(&opened->project, cornu_project_unref);
  g_ptr_array_unref(opened->warnings);
  g_free(opened->path);
  g_free(opened->stamp);
  g_free(opened);
}

char *cornu_dup_file_stamp(const char *path) {
  GStatBuf status;
  if (g_stat(path, &status) != 0)
    return NULL;
  return g_strdup_printf("%" G_GINT64_FORMAT " %" G_GINT64_FORMAT ".%09ld", (gint64)status.st_size,
                         (gint64)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

static void open_in_thread(GTask *task, gpointer owner, gpointer path, GCancellable *cancellable) {
  g_autoptr(CornuOpened) opened = g_new0(CornuOpened, 1);
  opened->path = g_strdup(path);
  opened->stamp = cornu_dup_file_stamp(path); /* first, so that a change during the reading is noticed */
  opened->warnings = g_ptr_array_new_with_free_func(g_free);
  const CornuReader *reader = NULL;
  GError *error = NULL;
  opened->project = cornu_import_file(path, &reader, opened->warnings, &error);
  opened->is_import = reader != cornu_readers[0];
  if (opened->project)
    g_task_return_pointer(task, g_steal_pointer(&opened), (GDestroyNotify)cornu_opened_free);
  else
    g_task_return_error(task, error);
}

void cornu_disk_open_async(gpointer owner, const char *path, GAsyncReadyCallback callback, gpointer data) {
  g_autoptr(GTask) task = g_task_new(owner, NULL, callback, data);
  g_task_set_task_data(task, g_strdup(path), g_free);
  g_task_run_in_thread(task, open_in_thread);
}

CornuOpened *cornu_disk_open_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer(G_TASK(result), error);
}

static void saving_free(gpointer data) {
  Saving *saving = data;
  cornu_project_unref(saving->project);
  g_free(saving->path);
  g_free(saving->expected);
  g_free(saving);
}

static void save_in_thread(GTask *task, gpointer owner, gpointer data, GCancellable *cancellable) {
  const Saving *saving = data;
  g_autofree char *stamp = cornu_dup_file_stamp(saving->path);
  GError *error = NULL;
  if (stamp && g_strcmp0(saving->expected, CORNU_ANY_STAMP) != 0 && g_strcmp0(saving->expected, stamp) != 0)
    g_task_return_new_error(task, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG, _("Another program has changed this file."));
  else if (cornu_project_save(saving->project, saving->path, &error))
    g_task_return_pointer(task, cornu_dup_file_stamp(saving->path), g_free);
  else
    g_task_return_error(task, error);
}

void cornu_disk_save_async(gpointer owner, const CornuProject *project, const char *path, const char *expected,
                           GAsyncReadyCallback callback, gpointer data) {
  Saving *saving = g_new(Saving, 1);
  *saving = (Saving){cornu_project_ref(project), g_strdup(path), g_strdup(expected)};
  g_autoptr(GTask) task = g_task_new(owner, NULL, callback, data);
  g_task_set_task_data(task, saving, saving_free);
  g_task_run_in_thread(task, save_in_thread);
}

char *cornu_disk_save_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer(G_TASK(result), error);
}
