/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and changes the members that controls are tied to. */
#include "app/form/binding.h"

#include <glib/gi18n-lib.h>

void *cornu_find_project(CornuEditor *editor, const CornuProject *project, guint n) {
  return n == 0 ? (void *)project : NULL;
}

void *cornu_find_vehicle(CornuEditor *editor, const CornuProject *project, guint n) {
  return n == 0 ? (void *)&project->vehicle : NULL;
}

void *cornu_find_limits(CornuEditor *editor, const CornuProject *project, guint n) {
  return n == 0 ? (void *)&project->limits : NULL;
}

void *cornu_find_route(CornuEditor *editor, const CornuProject *project, guint n) {
  return n == 0 ? &cornu_project_route(project, cornu_editor_get_route_index(editor))->route : NULL;
}

const void *cornu_binding_get_record(const CornuBinding *binding, guint n) {
  const char *found = binding->find(binding->editor, cornu_editor_get_project(binding->editor), n);
  return found ? found + binding->base : NULL;
}

static guint count_elements(CornuEditor *editor, const CornuField *field) {
  gboolean per_joint = field->count == 0 && cornu_field_capacity(field) > 1;
  return per_joint ? cornu_editor_get_project(editor)->vehicle.type->n_joints : cornu_field_capacity(field);
}

guint cornu_binding_count(const CornuBinding *binding) {
  return count_elements(binding->editor, binding->field);
}

double cornu_binding_get_fallback(const CornuBinding *binding, guint index) {
  if (binding->find == cornu_find_route && g_str_equal(binding->field->key, "own_start_joints"))
    return cornu_editor_get_project(binding->editor)->vehicle.start_joints[index];
  return binding->field->fallback;
}

CornuBinding cornu_binding_enter(const CornuBinding *binding, guint index, const CornuField *member) {
  CornuBinding inner = *binding;
  inner.field = member;
  inner.base += binding->field->offset + index * binding->field->size;
  inner.outer = binding->outer ? binding->outer : binding->field;
  return inner;
}

gboolean cornu_binding_is_optional(const CornuBinding *binding) {
  const CornuVehicle *vehicle = &cornu_editor_get_project(binding->editor)->vehicle;
  if (cornu_binding_get_record(binding, 0) == vehicle && g_strv_contains(vehicle->type->required, binding->field->key))
    return FALSE;
  /* Only a zone with a polygon can do without its ends, and such a zone does not show them. */
  return !binding->field->required && binding->field->members != cornu_fields_find(cornu_zone_fields, "from")->members;
}

static void seed_numbers(CornuEditor *editor, const CornuField *field, void *record) {
  CornuFieldRange range = cornu_field_range(field);
  double seed = field->fallback >= range.least ? field->fallback : field->positive;
  for (guint i = 0; i < count_elements(editor, field); i++)
    G_STRUCT_MEMBER(double, record, field->offset + i * sizeof(double)) = CLAMP(seed, range.least, range.most);
}

/* An object is typed in one member at a time, so the first brings in those that it requires, as plain ones and
 * zeros to type over. */
static void complete_object(CornuEditor *editor, const CornuField *field, void *record) {
  for (guint i = 0; i < count_elements(editor, field); i++) {
    void *object = G_STRUCT_MEMBER_P(record, field->offset + i * field->size);
    for (const CornuField *member = field->members; member->key; member++) {
      gboolean is_set = cornu_field_is_set(member, object);
      if (member->members && (is_set || member->required))
        complete_object(editor, member, object);
      else if (member->required && !is_set && member->kind <= CORNU_FIELD_NUMBERS)
        seed_numbers(editor, member, object);
    }
  }
}

gboolean cornu_binding_change(const CornuBinding *binding, CornuChangeFunc change, gconstpointer data, GError **error) {
  CornuProject *draft = cornu_editor_draft(binding->editor, NULL);
  char *found;
  for (guint n = 0; (found = binding->find(binding->editor, draft, n)); n++) {
    change(binding, found + binding->base, data);
    if (binding->outer && cornu_field_is_set(binding->outer, found))
      complete_object(binding->editor, binding->outer, found);
  }
  /* TRANSLATORS: An undo step; %s is the name of a field. */
  g_autofree char *label = g_strdup_printf(_("Change “%s”"), _(binding->field->title));
  return cornu_editor_try_commit(binding->editor, draft, label, error);
}
