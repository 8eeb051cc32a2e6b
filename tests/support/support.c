/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "support/support.h"

#include <glib/gstdio.h>
#include <string.h>

static CornuProject *parse(const char *text) {
  g_autoptr(GError) error = NULL;
  CornuProject *project = cornu_project_parse(text, strlen(text), NULL, &error);
  if (project == NULL)
    g_error("%s\n%s", error->message, text);
  return project;
}

CornuProject *test_project(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return parse(g_strdelimit(text, "'", '"'));
}

CornuProject *test_case(const char *name) {
  g_autofree char *file = g_strconcat(name, ".cornu", NULL);
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "cases", file, NULL);
  g_autofree char *text = NULL;
  g_autoptr(GError) error = NULL;
  if (!g_file_get_contents(path, &text, NULL, &error))
    g_error("%s", error->message);
  return parse(text);
}

CornuRequest test_request(const CornuProject *project) {
  return (CornuRequest){
      .vehicle = &project->vehicle, .limits = &project->limits, .route = &cornu_project_route(project, 0)->route};
}

CornuPlan *test_plan(const CornuProject *project) {
  CornuRequest request = test_request(project);
  return cornu_plan_new(&request);
}

void test_fail(const CornuProject *project, const CornuPlan *plan, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *reason = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *text = cornu_project_to_text(project);
  g_printerr("%s\n", text);
  for (guint i = 0; plan != NULL && i < plan->problems->len; i++)
    g_printerr("problem: %s\n", ((CornuProblem *)g_ptr_array_index(plan->problems, i))->message);
  g_error("%s", reason);
  abort();
}

gboolean test_plan_says(const CornuPlan *plan, const char *text) {
  for (guint i = 0; i < plan->problems->len; i++)
    if (strstr(((CornuProblem *)g_ptr_array_index(plan->problems, i))->message, text) != NULL)
      return TRUE;
  return FALSE;
}

char *test_shared_file(const char *relative_path) {
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", "..", "shared", relative_path, NULL);
  if (g_file_test(path, G_FILE_TEST_EXISTS))
    return g_steal_pointer(&path);
  g_test_skip_printf("../shared/%s is absent", relative_path);
  return NULL;
}

static void remove_tree(const char *path) {
  g_autoptr(GDir) folder = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
  for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
    g_autofree char *child = g_build_filename(path, name, NULL);
    remove_tree(child);
  }
  g_assert_no_errno(g_remove(path));
}

static void remove_scratch(gpointer data) {
  char **folder = data;
  remove_tree(*folder);
  g_clear_pointer(folder, g_free);
}

const char *test_scratch_folder(void) {
  static char *folder;
  if (folder == NULL) {
    folder = g_dir_make_tmp("cornu-test-XXXXXX", NULL);
    g_assert_nonnull(folder);
    g_test_queue_destroy(remove_scratch, &folder);
  }
  return folder;
}
