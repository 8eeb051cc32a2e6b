/* SPDX-License-Identifier: GPL-3.0-or-later */
/* --set KEY=JSON. The assignment is spelt out as nested objects and read over the project like a file. */
#include "document/caps.h"
#include "document/error.h"
#include "document/json-writer.h"
#include "document/project-reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The steps of a key such as waypoints[2].x. */
static GStrv split_key(const char *key) {
  g_auto(GStrv) pieces = g_strsplit_set(key, ".[] ", -1);
  g_autoptr(GStrvBuilder) steps = g_strv_builder_new();
  for (char **piece = pieces; *piece != NULL; piece++)
    if (**piece != '\0')
      g_strv_builder_add(steps, *piece);
  return g_strv_builder_end(steps);
}

/* People leave out the quotes of a word, and the zero of 0.5. */
static gboolean write_assigned(CornuJsonWriter *writer, const char *key, const char *text, GError **error) {
  g_autofree char *with_zero =
      g_regex_match_simple("^\\.[0-9]+$", text, G_REGEX_RAW, 0) ? g_strconcat("0", text, NULL) : NULL;
  text = with_zero != NULL ? with_zero : text;
  gboolean must_be_json = *text != '\0' && strchr("{[\"", *text) != NULL;
  g_autoptr(CornuJson) value = cornu_json_parse(text, strlen(text), must_be_json ? error : NULL);
  if (value != NULL) {
    g_autoptr(GString) member = g_string_new(NULL);
    value->key = key;
    cornu_json_write_value(&(CornuJsonWriter){member}, value);
    cornu_json_write_raw(writer, member->str, member->len);
  } else {
    cornu_json_write_string(writer, key, text);
  }
  return value != NULL || !must_be_json;
}

static CornuJson *spell_out(GStrv steps, const char *text, GError **error) {
  g_autoptr(GString) json = g_string_new(NULL);
  CornuJsonWriter writer = {json};
  const char *key = NULL;
  for (; *steps != NULL; key = *steps++)
    cornu_json_begin_object(&writer, key, CORNU_JSON_ONE_LINE);
  if (!write_assigned(&writer, key, text, error))
    return NULL;
  while (writer.depth > 0)
    cornu_json_end(&writer);
  return cornu_json_parse(json->str, json->len, error);
}

gboolean cornu_project_set(CornuProject *project, guint route, const char *assignment, GError **error) {
  const char *equals = strchr(assignment, '=');
  g_autofree char *key = g_strndup(assignment, equals != NULL ? equals - assignment : 0);
  g_auto(GStrv) steps = split_key(key);
  guint n_steps = g_strv_length(steps);
  if (equals == NULL || n_steps == 0 || n_steps >= CORNU_MAX_JSON_DEPTH)
    return cornu_fail(error, _("Write KEY=VALUE, such as limits.speed=2."));
  g_autoptr(CornuJson) root = spell_out(steps, equals + 1, error);
  if (root == NULL)
    return FALSE;
  const CornuField *field = NULL;
  if (cornu_parts_find(cornu_route_parts, steps[0], &field) == NULL)
    return cornu_project_assign(project, cornu_project_parts, project, root, root + n_steps, error);
  if (route >= project->routes->len)
    return cornu_fail(error, _("The chosen route is no longer there."));
  return cornu_project_assign(project, cornu_route_parts, cornu_project_route(project, route), root, root + n_steps,
                              error);
}
