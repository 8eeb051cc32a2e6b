/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "fuzz/targets.h"

#include "document/files.h"
#include "document/quantity.h"
#include "formats/csv/csv.h"
#include "formats/map/map-yaml.h"
#include "formats/map/picture.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

static void assert_result_or_message(gboolean has_result, const GError *error) {
  g_assert_true(has_result == (error == NULL));
  g_assert_true(has_result || (*error->message != '\0' && g_utf8_validate(error->message, -1, NULL)));
}

/* Whatever was read can be saved, and opens again as the same. */
static void assert_survives_saving(const CornuProject *project) {
  g_autofree char *text = cornu_project_to_text(project);
  g_autoptr(GError) error = NULL;
  g_autoptr(CornuProject) reopened = cornu_project_parse(text, strlen(text), NULL, &error);
  g_assert_no_error(error);
  g_autoptr(CornuProject) copy = cornu_project_copy(reopened);
  g_autofree char *again = cornu_project_to_text(copy);
  g_assert_cmpstr(text, ==, again);
}

static void run_reader(const CornuReader *reader, const char *data, gsize size) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  CornuImport import = {.warnings = warnings};
  g_autofree char *text = cornu_decode_text(data, size, &import.length, warnings, &error);
  g_autoptr(CornuProject) project = NULL;
  if ((import.text = text) != NULL) {
    reader->recognises(&import);
    project = cornu_import_text(&import, &reader, &error);
  }
  assert_result_or_message(project != NULL, error);
  if (project != NULL)
    assert_survives_saving(project);
}

/* One assignment a line. */
static void run_set(const char *data, gsize size) {
  g_auto(GStrv) assignments = g_strsplit(data, "\n", -1);
  g_autoptr(CornuProject) project = cornu_project_new();
  g_autoptr(GError) error = NULL;
  gboolean ok = TRUE;
  for (char **assignment = assignments; ok && *assignment != NULL; assignment++)
    ok = **assignment == '\0' || cornu_project_set(project, 0, *assignment, &error);
  ok = ok && cornu_project_validate(project, &error);
  assert_result_or_message(ok, error);
  if (ok)
    assert_survives_saving(project);
}

static void run_quantity(const char *data, gsize size) {
  for (CornuUnit unit = CORNU_UNIT_NONE; unit <= CORNU_UNIT_TORQUE; unit++) {
    g_autoptr(GError) error = NULL;
    double value = 0;
    gboolean ok = cornu_quantity_parse(data, unit, 1, &value, &error);
    assert_result_or_message(ok && isfinite(value), error);
  }
}

static void run_rows(const char *data, gsize size) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) waypoints = cornu_waypoints_from_rows(data, NULL, &error);
  assert_result_or_message(waypoints != NULL, error);
  if (waypoints == NULL)
    return;
  g_autofree char *rows = cornu_waypoints_to_rows(waypoints);
  g_autoptr(GArray) pasted = cornu_waypoints_from_rows(rows, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(pasted->len, ==, waypoints->len);
}

/* The readers of maps take only files. */
static char *write_temporary(const char *prefix, const char *data, gsize size) {
  char *path = NULL;
  int descriptor = g_file_open_tmp("cornu-fuzz-XXXXXX", &path, NULL);
  g_assert_cmpint(write(descriptor, prefix, strlen(prefix)) + write(descriptor, data, size), ==, strlen(prefix) + size);
  close(descriptor);
  return path;
}

/* It does not go on to the picture, which could be any file of the machine. */
static void run_map_yaml(const char *data, gsize size) {
  g_autofree char *path = write_temporary("", data, size);
  g_auto(CornuMapYaml) yaml = {0};
  g_autoptr(GError) error = NULL;
  gboolean ok = cornu_map_yaml_read(&yaml, path, NULL, &error);
  g_unlink(path);
  assert_result_or_message(ok, error);
}

static void check_greys(const double *greys, guint row, guint width, guint height, gpointer data) {
  g_assert_cmpuint(row, <, height);
  for (guint x = 0; x < width; x++)
    g_assert_true(greys[x] >= 0 && greys[x] <= 1);
}

/* The first byte picks the kind of PGM, so that no input reaches gdk-pixbuf, which is not ours. */
static void run_pgm(const char *data, gsize size) {
  g_autofree char *path = write_temporary(data[0] == '2' ? "P2\n" : "P5\n", data + (size > 0), size - (size > 0));
  g_autoptr(GError) error = NULL;
  gboolean ok = cornu_picture_read_greys(path, check_greys, NULL, &error);
  g_unlink(path);
  assert_result_or_message(ok, error);
}

static const struct {
  const char *name;
  void (*run)(const char *data, gsize size); /* the data is terminated */
} parsers[] = {
    {"set", run_set}, {"quantity", run_quantity}, {"rows", run_rows}, {"map-yaml", run_map_yaml}, {"pgm", run_pgm},
};

GStrv fuzz_list_targets(void) {
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  for (const CornuReader *const *reader = cornu_readers; *reader != NULL; reader++)
    g_strv_builder_add(names, (*reader)->id);
  for (guint i = 0; i < G_N_ELEMENTS(parsers); i++)
    g_strv_builder_add(names, parsers[i].name);
  return g_strv_builder_end(names);
}

void fuzz_run(const char *target, const void *data, gsize size) {
  g_autoptr(GString) input = g_string_new_len(data, (gssize)size);
  for (guint i = 0; i < G_N_ELEMENTS(parsers); i++)
    if (g_str_equal(parsers[i].name, target)) {
      parsers[i].run(input->str, size);
      return;
    }
  g_assert_nonnull(cornu_reader_find(target));
  run_reader(cornu_reader_find(target), input->str, size);
}
