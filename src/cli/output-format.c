/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "cli/output-format.h"

#include "document/error.h"

#include <glib/gi18n.h>

static char *dup_all_ids(void) {
  GString *ids = g_string_new(NULL);
  for (const CornuFormat *const *format = cornu_formats; *format != NULL; format++)
    cornu_append_listed(ids, (*format)->id);
  for (const CornuFigureFormat *figure = cornu_figure_formats; figure->id != NULL; figure++)
    cornu_append_listed(ids, figure->id);
  return g_string_free(ids, FALSE);
}

static gboolean choose_by_ending(CornuOutputFormat *format, const char *out, GError **error) {
  g_autofree char *name = g_path_get_basename(out);
  if ((format->figure = cornu_figure_format_for_file(name)) != NULL)
    return TRUE;
  g_autoptr(GPtrArray) found = cornu_formats_for_file(name);
  if (found->len == 1 || strchr(name, '.') == NULL) {
    format->trajectory = found->len == 1 ? g_ptr_array_index(found, 0) : cornu_formats[0];
    return TRUE;
  }
  if (found->len == 0) {
    g_autofree char *ids = dup_all_ids();
    return cornu_fail(error, _("The ending of “%s” fits no format. Choose one with --format: %s."), name, ids);
  }
  g_autoptr(GString) ids = g_string_new(NULL);
  for (guint i = 0; i < found->len; i++)
    cornu_append_listed(ids, ((const CornuFormat *)g_ptr_array_index(found, i))->id);
  return cornu_fail(error, _("The ending of “%s” fits several formats. Choose one with --format: %s."), name, ids->str);
}

gboolean cornu_output_format_choose(CornuOutputFormat *format, const char *id, const char *out, GError **error) {
  if (id == NULL)
    return choose_by_ending(format, cornu_cli_output_path(out), error);
  format->trajectory = cornu_format_find(id);
  format->figure = cornu_figure_format_find(id);
  g_autofree char *ids = dup_all_ids();
  return format->trajectory != NULL || format->figure != NULL ||
         cornu_fail(error, _("--format: “%s” is unknown. It must be one of %s."), id, ids);
}

gboolean cornu_output_format_is_binary(const CornuOutputFormat *format) {
  return format->figure != NULL ? !g_str_equal(format->figure->id, "svg") : format->trajectory->binary;
}

GBytes *cornu_output_format_write(const CornuOutputFormat *format, const CornuInput *input, guint route,
                                  CornuPlan *plan, GPtrArray *warnings, GError **error) {
  if (format->figure != NULL) {
    g_autoptr(CornuResult) result = cornu_result_new(plan);
    CornuFigure figure = format->look;
    figure.project = input->project;
    figure.route = route;
    figure.result = result;
    figure.map = input->world.map;
    figure.project_path = input->path;
    return cornu_figure_write(format->figure, &figure, error);
  }
  CornuExport export = {plan, &cornu_project_route(input->project, route)->export, warnings};
  return cornu_format_write(format->trajectory, &export, error);
}
