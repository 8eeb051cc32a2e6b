/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "app/compare/comparer.h"

#include "engine/simulation/energy.h"

#include <glib/gi18n-lib.h>

struct _CornuComparer {
  GObject parent_instance;
  CornuEditor *editor;
  CornuCompareWants wants;
  CornuOutcome *outcome;
  GTask *task, *search; /* while they run; the data of each is a CornuOutcome */
  CornuMetricId goal;   /* of the search */
};

G_DEFINE_FINAL_TYPE(CornuComparer, cornu_comparer, G_TYPE_OBJECT)

static void outcome_clear(gpointer data) {
  CornuOutcome *outcome = data;
  cornu_project_unref(outcome->project);
  g_clear_pointer(&outcome->world.map, cornu_grid_unref);
  g_free((char *)outcome->world.map_fault);
  g_clear_pointer(&outcome->trials, g_array_unref);
  g_clear_pointer(&outcome->names, g_ptr_array_unref);
  cornu_rival_list_clear(&outcome->rivals);
  g_clear_pointer(&outcome->plane, cornu_phase_plane_free);
  g_clear_error(&outcome->tracking_error);
}

static void outcome_unref(gpointer outcome) {
  g_atomic_rc_box_release_full(outcome, outcome_clear);
}

static gboolean in_gesture(CornuComparer *self) {
  return cornu_document_in_gesture(cornu_editor_get_document(self->editor));
}

/* What is asked now, with nothing worked out. */
static CornuOutcome *outcome_new(CornuComparer *self) {
  CornuOutcome *outcome = g_atomic_rc_box_new0(CornuOutcome);
  *outcome = (CornuOutcome){cornu_project_ref(cornu_editor_get_project(self->editor)),
                            cornu_editor_get_route_index(self->editor), cornu_editor_get_world(self->editor),
                            self->wants, in_gesture(self)};
  outcome->world.map_fault = g_strdup(outcome->world.map_fault);
  if (outcome->world.map != NULL)
    cornu_grid_ref(outcome->world.map);
  return outcome;
}

static gboolean is_of_document(CornuComparer *self, const CornuOutcome *outcome) {
  CornuWorld world = cornu_editor_get_world(self->editor);
  return outcome->project == cornu_editor_get_project(self->editor) &&
         outcome->route == cornu_editor_get_route_index(self->editor) && outcome->world.map == world.map &&
         g_strcmp0(outcome->world.map_fault, world.map_fault) == 0;
}

static gboolean is_wanted(CornuComparer *self, const CornuOutcome *outcome) {
  return outcome != NULL && is_of_document(self, outcome) && outcome->wants == self->wants &&
         (!outcome->draft || in_gesture(self));
}

static CornuRequest request_for(const CornuOutcome *outcome, GCancellable *cancellable) {
  CornuRequest request = cornu_project_request(outcome->project, outcome->route, &outcome->world);
  request.draft = outcome->draft;
  request.cancellable = cancellable;
  return request;
}

static void list_trials(CornuOutcome *outcome) {
  const CornuProjectRoute *route = cornu_project_route(outcome->project, outcome->route);
  outcome->trials = cornu_trials_new();
  outcome->names = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < route->variants->len; i++) {
    const CornuVariant *variant = &g_array_index(route->variants, CornuVariant, i);
    g_array_append_val(outcome->trials, ((CornuTrial){variant->curve, variant->timing}));
    g_ptr_array_add(outcome->names, cornu_variant_dup_name(variant));
  }
  g_array_append_val(outcome->trials, ((CornuTrial){route->route.curve, route->route.timing}));
  g_ptr_array_add(outcome->names,
                  cornu_variant_dup_name(&(CornuVariant){.curve = route->route.curve, .timing = route->route.timing}));
}

static void sample_rivals(CornuOutcome *outcome) {
  CornuRival rivals[CORNU_MAX_VARIANTS];
  guint count = outcome->trials->len - 1;
  for (guint i = 0; i < count; i++)
    rivals[i] = (CornuRival){g_ptr_array_index(outcome->names, i),
                             cornu_result_new(g_array_index(outcome->trials, CornuTrial, i).plan)};
  cornu_rival_list_set(&outcome->rivals, rivals, count);
  for (guint i = 0; i < count; i++)
    cornu_result_unref(rivals[i].result);
}

static void compare_in_worker(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  CornuOutcome *outcome = data;
  CornuRequest request = request_for(outcome, cancellable);
  list_trials(outcome);
  if (cornu_trials_run(outcome->trials, &request)) {
    sample_rivals(outcome);
    if (outcome->wants & CORNU_COMPARE_WHY) {
      outcome->plane = cornu_phase_plane_new(g_array_index(outcome->trials, CornuTrial, outcome->trials->len - 1).plan);
      outcome->has_savings = !outcome->draft && cornu_find_savings(&request, outcome->savings);
    }
    if ((outcome->wants & CORNU_COMPARE_TRACKING) && !outcome->draft)
      cornu_trials_track(outcome->trials, cancellable, &outcome->tracking_error);
  }
  g_task_return_boolean(task, TRUE);
}

static GTask *start_task(CornuComparer *self, CornuOutcome *outcome, GTaskThreadFunc work, GAsyncReadyCallback done) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  GTask *task = g_task_new(NULL, cancellable, done, self);
  g_task_set_task_data(task, outcome, outcome_unref);
  g_task_run_in_thread(task, work);
  return task;
}

/* The callback of a cancelled task does not touch the comparer, which may be gone. */
static void end_task(GTask **task) {
  if (*task != NULL)
    g_cancellable_cancel(g_task_get_cancellable(*task));
  g_clear_object(task);
}

static void set_outcome(CornuComparer *self, CornuOutcome *outcome) {
  CornuOutcome *old = self->outcome;
  self->outcome = outcome != NULL ? g_atomic_rc_box_acquire(outcome) : NULL;
  g_signal_emit_by_name(self, "changed");
  g_clear_pointer(&old, outcome_unref);
}

static void follow_editor(CornuComparer *self);

static void compared_cb(GObject *source, GAsyncResult *result, gpointer data) {
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return;
  CornuComparer *self = data;
  g_clear_object(&self->task);
  set_outcome(self, g_task_get_task_data(G_TASK(result)));
  if (self->outcome->tracking_error != NULL)
    cornu_editor_show_message(self->editor, self->outcome->tracking_error->message);
  follow_editor(self);
}

/* During a gesture a draft is left to finish, so that outcomes keep coming. */
static void follow_editor(CornuComparer *self) {
  const CornuOutcome *running = self->task != NULL ? g_task_get_task_data(self->task) : NULL;
  if (self->search != NULL && !is_of_document(self, g_task_get_task_data(self->search))) {
    end_task(&self->search);
    g_signal_emit_by_name(self, "changed");
  }
  if (running != NULL && self->wants != 0 && (is_wanted(self, running) || (running->draft && in_gesture(self))))
    return;
  end_task(&self->task);
  if (self->wants == 0 && self->outcome != NULL)
    set_outcome(self, NULL);
  else if (self->wants != 0 && !is_wanted(self, self->outcome) && !cornu_editor_is_loading_map(self->editor))
    self->task = start_task(self, outcome_new(self), compare_in_worker, compared_cb);
}

void cornu_comparer_set_wants(CornuComparer *self, CornuCompareWants wants) {
  self->wants = wants;
  follow_editor(self);
}

CornuCompareWants cornu_comparer_get_wants(CornuComparer *self) {
  return self->wants;
}

const CornuOutcome *cornu_comparer_get_outcome(CornuComparer *self) {
  return self->outcome;
}

gboolean cornu_comparer_is_current(CornuComparer *self) {
  return is_wanted(self, self->outcome) && !self->outcome->draft;
}

static void search_in_worker(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  CornuOutcome *outcome = data;
  CornuRequest request = request_for(outcome, cancellable);
  g_task_return_boolean(task, cornu_trials_run(outcome->trials, &request));
}

static char *adopt_best(CornuComparer *self, const GArray *trials) {
  int index = cornu_trials_find_best(trials, self->goal);
  if (index < 0)
    return g_strdup(_("No curve keeps every limit on this route."));
  const CornuTrial *best = &g_array_index(trials, CornuTrial, index);
  CornuRoute *route;
  CornuProject *draft = cornu_editor_draft(self->editor, &route);
  route->curve = best->curve;
  route->timing = best->timing;
  cornu_editor_commit(self->editor, draft, _("Find the Best"));

  CornuLengthUnit unit = cornu_editor_get_length_unit(self->editor);
  g_autofree char *heading = cornu_metric_dup_heading(self->goal, unit);
  /* Translators: such as "“Clothoid” is the best curve. Duration (s): 12.34". */
  return g_strdup_printf(_("“%s” is the best curve. %s: %s"), _(best->curve.method->title), heading,
                         cornu_comparison_cell(&(CornuComparison){trials}, index, self->goal, unit).text);
}

static void searched_cb(GObject *source, GAsyncResult *result, gpointer data) {
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return;
  CornuComparer *self = data;
  g_clear_object(&self->search);
  g_autofree char *message = adopt_best(self, ((CornuOutcome *)g_task_get_task_data(G_TASK(result)))->trials);
  cornu_editor_show_message(self->editor, message);
  g_signal_emit_by_name(self, "changed");
}

void cornu_comparer_find_best(CornuComparer *self, CornuMetricId goal) {
  end_task(&self->search);
  if (goal == CORNU_METRIC_ENERGY &&
      cornu_vehicle_count_motors(&cornu_editor_get_project(self->editor)->vehicle) == 0) {
    cornu_editor_show_message(self->editor, _("Energy needs a motor. Fill one in on the Vehicle page."));
  } else {
    CornuOutcome *outcome = outcome_new(self);
    outcome->trials = cornu_trials_of_every_curve(cornu_editor_get_route(self->editor), goal);
    self->goal = goal;
    self->search = start_task(self, outcome, search_in_worker, searched_cb);
  }
  g_signal_emit_by_name(self, "changed");
}

gboolean cornu_comparer_is_searching(CornuComparer *self) {
  return self->search != NULL;
}

static void cornu_comparer_dispose(GObject *object) {
  CornuComparer *self = CORNU_COMPARER(object);
  end_task(&self->task);
  end_task(&self->search);
  g_clear_pointer(&self->outcome, outcome_unref);
  g_clear_object(&self->editor);
  G_OBJECT_CLASS(cornu_comparer_parent_class)->dispose(object);
}

static void cornu_comparer_class_init(CornuComparerClass *class) {
  G_OBJECT_CLASS(class)->dispose = cornu_comparer_dispose;
  g_signal_new("changed", CORNU_TYPE_COMPARER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void cornu_comparer_init(CornuComparer *self) {
}

CornuComparer *cornu_comparer_new(CornuEditor *editor) {
  CornuComparer *self = g_object_new(CORNU_TYPE_COMPARER, NULL);
  self->editor = g_object_ref(editor);
  const char *signals[] = {"project-changed", "plan-changed", "history-changed"};
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_connect_object(editor, signals[i], G_CALLBACK(follow_editor), self, G_CONNECT_SWAPPED);
  return self;
}
