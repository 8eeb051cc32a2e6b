/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/plan.h"

#include "engine/planner/advice.h"
#include "engine/planner/interruptions.h"
#include "engine/planner/pace.h"
#include "engine/planner/places.h"
#include "engine/planner/verdict.h"

static void plan_clear(gpointer data) {
  CornuPlan *plan = data;
  g_clear_pointer(&plan->clearance, cornu_clearance_free);
  g_clear_pointer(&plan->audit, cornu_audit_free);
  g_clear_pointer(&plan->trajectory, cornu_trajectory_free);
  g_clear_pointer(&plan->uninterrupted, cornu_trajectory_free);
  g_clear_pointer(&plan->runs, g_ptr_array_unref);
  g_clear_pointer(&plan->course, cornu_course_free);
  g_clear_pointer(&plan->path, cornu_path_free);
  g_array_unref(plan->halts);
  g_array_unref(plan->event_times);
  g_ptr_array_unref(plan->problems);
  cornu_route_clear(&plan->route);
  cornu_vehicle_clear(&plan->vehicle);
}

CornuPlan *cornu_plan_ref(CornuPlan *plan) {
  return g_atomic_rc_box_acquire(plan);
}

void cornu_plan_unref(CornuPlan *plan) {
  g_atomic_rc_box_release_full(plan, plan_clear);
}

static void assemble_and_audit(CornuPlan *plan, CornuSchedule *schedule) {
  g_autoptr(GArray) fastest = cornu_schedule_list_moves(schedule);
  GArray *moves = cornu_moves_new();
  cornu_moves_append_paced(moves, fastest, plan->route.deadline, &plan->route.timing);
  g_autoptr(CornuTrajectory) planned = cornu_trajectory_new(plan->course, moves);
  if (plan->route.interruptions->len > 0) {
    g_autoptr(GArray) interrupted = cornu_schedule_interrupt(schedule, planned->moves, plan->halts, plan->problems);
    if (interrupted == NULL)
      return;
    if (plan->halts->len > 0) {
      plan->uninterrupted = planned;
      planned = cornu_trajectory_new(plan->course, g_steal_pointer(&interrupted));
    }
  }
  plan->trajectory = g_steal_pointer(&planned);
  plan->audit = cornu_audit_new(plan->trajectory);
}

/* Most profiles pass, so the runs are audited one by one only when the whole fails or more planning rests on them. */
static void time_course(CornuPlan *plan, const CornuRequest *request) {
  gboolean verify = !isnan(plan->route.deadline) || plan->route.interruptions->len > 0;
  g_auto(CornuSchedule) schedule = {0};
  if (!cornu_schedule_init(&schedule, request, plan->course,
                           verify ? CORNU_SCHEDULE_VERIFIED : CORNU_SCHEDULE_UNVERIFIED, plan->problems))
    return;
  plan->runs = g_ptr_array_ref(schedule.runs);
  assemble_and_audit(plan, &schedule);
  if (!verify && (plan->audit->broken & cornu_timing_method_limits(plan->timing)) != 0) {
    g_clear_pointer(&plan->audit, cornu_audit_free);
    g_clear_pointer(&plan->trajectory, cornu_trajectory_free);
    if (!cornu_schedule_verify(&schedule, plan->problems))
      return;
    assemble_and_audit(plan, &schedule);
  }
  guint n_problems = plan->problems->len;
  plan->timing = cornu_schedule_method_used(&schedule, plan->problems);
  plan->fell_back = plan->problems->len > n_problems;
  for (guint i = 0; i < plan->runs->len; i++)
    ((CornuRun *)g_ptr_array_index(plan->runs, i))->cancellable = NULL;
}

static int gravest_first(gconstpointer a, gconstpointer b) {
  return (int)(*(CornuProblem *const *)b)->severity - (int)(*(CornuProblem *const *)a)->severity;
}

CornuPlan *cornu_plan_new(const CornuRequest *request) {
  gint64 began = g_get_monotonic_time();
  g_autoptr(CornuPlan) plan = g_atomic_rc_box_new0(CornuPlan);
  cornu_vehicle_copy(request->vehicle, &plan->vehicle);
  cornu_route_copy(request->route, &plan->route);
  plan->limits = *request->limits;
  plan->draft = request->draft;
  plan->timing = plan->route.timing.method;
  plan->halts = g_array_new(FALSE, FALSE, sizeof(CornuHalt));
  plan->event_times = g_array_new(FALSE, FALSE, sizeof(double));
  plan->problems = cornu_problems_new();

  CornuRequest own = {&plan->vehicle, &plan->limits,  &plan->route,
                      request->world, request->draft, request->cancellable};
  plan->path = cornu_curve_build_path(&own, plan->problems);
  if (plan->path != NULL && !g_cancellable_is_cancelled(own.cancellable))
    plan->course = cornu_course_new(&own, plan->path, plan->problems);
  if (plan->course != NULL)
    time_course(plan, &own);
  if (plan->trajectory != NULL) {
    cornu_plan_add_verdicts(plan);
    cornu_plan_add_advice(plan);
    cornu_plan_place_items(plan);
    if (own.world != NULL)
      plan->clearance = cornu_clearance_new(&own, plan->trajectory, plan->problems);
  }
  if (g_cancellable_is_cancelled(own.cancellable))
    return NULL;

  g_ptr_array_sort(plan->problems, gravest_first);
  plan->ok = plan->trajectory != NULL && cornu_problems_worst(plan->problems) < CORNU_PROBLEM_BROKEN;
  plan->plan_seconds = (double)(g_get_monotonic_time() - began) / G_USEC_PER_SEC;
  return g_steal_pointer(&plan);
}

double cornu_plan_length(const CornuPlan *plan) {
  if (plan->trajectory == NULL || plan->vehicle.type != &cornu_arm_type)
    return plan->path != NULL ? plan->path->length : NAN;
  CornuState end;
  cornu_trajectory_state(plan->trajectory, plan->trajectory->duration, &end);
  return end.channels[CORNU_CHANNEL_TRAVEL].value;
}

double cornu_plan_travel_time(const CornuRequest *request, const CornuPath *path) {
  g_autoptr(GPtrArray) problems = cornu_problems_new();
  g_autoptr(CornuCourse) course = cornu_course_new(request, path, problems);
  g_auto(CornuSchedule) schedule = {0};
  if (course == NULL || !cornu_schedule_init(&schedule, request, course, CORNU_SCHEDULE_ESTIMATE, problems))
    return INFINITY;
  g_autoptr(CornuTrajectory) trajectory = cornu_trajectory_new(course, cornu_schedule_list_moves(&schedule));
  if (cornu_limits_has(request->limits, CORNU_LIMIT_STEERING_ANGLE)) {
    g_autoptr(CornuAudit) audit = cornu_audit_new(trajectory);
    if (audit->broken & CORNU_LIMIT_BIT(CORNU_LIMIT_STEERING_ANGLE))
      return INFINITY;
  }
  return trajectory->duration;
}
