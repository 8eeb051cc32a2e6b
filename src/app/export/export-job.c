/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the editor's result into a file's bytes, off the main thread. */
#include "app/export/export-job.h"

#include "document/files.h"

/* A broken plan can have a problem for each limit, and the first few tell the story. */
#define MAX_FAULTS_SHOWN 4

typedef struct {
  CornuExportTarget target;
  CornuProject *project;
  CornuFigure figure; /* it holds references to its result and map */
  char *path, *project_path;
  GPtrArray *warnings;
} Job;

CornuExportTarget cornu_export_target_find(const char *id) {
  return (CornuExportTarget){cornu_format_find(id), id != NULL ? cornu_figure_format_find(id) : NULL};
}

const char *cornu_export_target_id(CornuExportTarget target) {
  return target.format != NULL ? target.format->id : target.figure->id;
}

const char *cornu_export_target_suffix(CornuExportTarget target) {
  return target.format != NULL ? target.format->suffixes[0] : target.figure->suffix;
}

const char *cornu_export_target_match(CornuExportTarget target, const char *file_name) {
  const char *const figure_suffixes[] = {cornu_export_target_suffix(target), NULL};
  g_autofree char *lower_case = g_ascii_strdown(file_name, -1);
  for (const char *const *suffix = target.format != NULL ? target.format->suffixes : figure_suffixes; *suffix != NULL;
       suffix++)
    if (g_str_has_suffix(lower_case, *suffix))
      return *suffix;
  return NULL;
}

const CornuExportSettings *cornu_editor_get_export_settings(CornuEditor *editor) {
  return &cornu_project_route(cornu_editor_get_project(editor), cornu_editor_get_route_index(editor))->export;
}

CornuPlan *cornu_editor_get_exact_plan(CornuEditor *editor) {
  return cornu_editor_is_current(editor) ? cornu_result_get_plan(cornu_editor_get_result(editor)) : NULL;
}

char *cornu_plan_dup_faults(const CornuPlan *plan) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(plan->problems->len, MAX_FAULTS_SHOWN); i++) {
    const CornuProblem *problem = g_ptr_array_index(plan->problems, i);
    if (problem->severity >= CORNU_PROBLEM_BROKEN)
      g_string_append_printf(text, "%s%s", text->len > 0 ? "\n\n" : "", problem->message);
  }
  return g_string_free(text, FALSE);
}

static void job_free(gpointer data) {
  Job *job = data;
  cornu_project_unref(job->project);
  cornu_result_unref(job->figure.result);
  g_clear_pointer(&job->figure.map, cornu_grid_unref);
  g_free(job->path);
  g_free(job->project_path);
  g_ptr_array_unref(job->warnings);
  g_free(job);
}

static void run_in_thread(GTask *task, gpointer owner, gpointer data, GCancellable *cancellable) {
  Job *job = data;
  CornuExport export = {cornu_result_get_plan(job->figure.result),
                        &cornu_project_route(job->project, job->figure.route)->export, job->warnings};
  GError *error = NULL;
  g_autoptr(GBytes) bytes = job->target.format != NULL ? cornu_format_write(job->target.format, &export, &error)
                                                       : cornu_figure_write(job->target.figure, &job->figure, &error);
  if (bytes != NULL && (job->path == NULL || cornu_write_bytes(job->path, bytes, &error)))
    g_task_return_pointer(task, g_steal_pointer(&bytes), (GDestroyNotify)g_bytes_unref);
  else
    g_task_return_error(task, error);
}

/* The owner may be a widget, which a worker must never be the last to let go of. */
typedef struct {
  GObject *owner;
  GAsyncReadyCallback callback;
  gpointer data;
} Caller;

static void done_cb(GObject *source, GAsyncResult *result, gpointer data) {
  g_autofree Caller *caller = data;
  caller->callback(caller->owner, result, caller->data);
  g_object_unref(caller->owner);
}

void cornu_export_job_run_async(gpointer owner, CornuEditor *editor, CornuExportTarget target, const char *path,
                                GAsyncReadyCallback callback, gpointer data) {
  g_return_if_fail(cornu_editor_is_current(editor));

  CornuGrid *map = cornu_editor_get_world(editor).map;
  Job *job = g_new(Job, 1);
  *job = (Job){
      .target = target,
      .project = cornu_project_ref(cornu_editor_get_project(editor)),
      .path = g_strdup(path),
      .project_path = g_strdup(cornu_editor_get_path(editor)),
      .warnings = g_ptr_array_new_with_free_func(g_free),
  };
  job->figure = (CornuFigure){
      .project = job->project,
      .route = cornu_editor_get_route_index(editor),
      .result = cornu_result_ref(cornu_editor_get_result(editor)),
      .map = map != NULL ? cornu_grid_ref(map) : NULL,
      .project_path = job->project_path,
      .layers = cornu_editor_get_layers(editor),
      .unit = cornu_editor_get_length_unit(editor),
  };
  Caller caller = {g_object_ref(owner), callback, data};
  g_autoptr(GTask) task = g_task_new(NULL, NULL, done_cb, g_memdup2(&caller, sizeof caller));
  g_task_set_task_data(task, job, job_free);
  g_task_run_in_thread(task, run_in_thread);
}

GBytes *cornu_export_job_run_finish(GAsyncResult *result, char **warnings, GError **error) {
  Job *job = g_task_get_task_data(G_TASK(result));
  g_ptr_array_add(job->warnings, NULL);
  *warnings = job->warnings->len > 1 ? g_strjoinv("\n\n", (GStrv)job->warnings->pdata) : NULL;
  return g_task_propagate_pointer(G_TASK(result), error);
}
