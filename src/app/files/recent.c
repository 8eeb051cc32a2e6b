/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The files last used. */
#include "app/files/recent.h"

#define MAX_RECENT_FILES 8

GPtrArray *cornu_recent_list(GSettings *settings) {
  GPtrArray *files = g_ptr_array_new_with_free_func(g_object_unref);
  g_auto(GStrv) uris = g_settings_get_strv(settings, "recent-files");
  for (char **uri = uris; *uri && files->len < MAX_RECENT_FILES; uri++) {
    g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
    if (path)
      g_ptr_array_add(files, g_file_new_for_path(path));
  }
  return files;
}

static void update(GSettings *settings, const char *path, gboolean put_first) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GPtrArray) files = cornu_recent_list(settings);
  g_autoptr(GPtrArray) uris = g_ptr_array_new_null_terminated(MAX_RECENT_FILES, g_free, TRUE);
  if (put_first)
    g_ptr_array_add(uris, g_file_get_uri(file));
  for (guint i = 0; i < files->len && uris->len < MAX_RECENT_FILES; i++)
    if (!g_file_equal(file, g_ptr_array_index(files, i)))
      g_ptr_array_add(uris, g_file_get_uri(g_ptr_array_index(files, i)));
  g_settings_set_strv(settings, "recent-files", (const char *const *)uris->pdata);
}

void cornu_recent_add(GSettings *settings, const char *path) {
  update(settings, path, TRUE);
}

void cornu_recent_remove(GSettings *settings, const char *path) {
  update(settings, path, FALSE);
}

char *cornu_dup_folder_name(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  size_t length = strlen(g_get_home_dir());
  gboolean at_home = g_str_has_prefix(folder, g_get_home_dir()) && (!folder[length] || folder[length] == '/');
  g_autofree char *name = g_filename_display_name(at_home ? folder + length : folder);
  return g_strconcat(at_home ? "~" : "", name, NULL);
}
