/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Channels are what they claim to be: each derivative is that of the one before, and nothing jumps unannounced. */
#include "engine/course/batch.h"
#include "support/random-project.h"
#include "support/support.h"

#define N_SEEDS 1500

static double derivative(CornuJet jet, guint order) {
  return (const double[]){jet.value, jet.d1, jet.d2, jet.d3}[order];
}

/* These have rates but no value. */
static gboolean is_rate_only(const CornuVehicle *vehicle, guint channel) {
  return (vehicle->type == &cornu_car_type && channel == CORNU_CHANNEL_STEERED_WHEEL) ||
         (vehicle->type == &cornu_omni_type && channel >= CORNU_CHANNEL_FIRST_MODULE);
}

static void check_derivatives(const CornuProject *project, const CornuCourse *course, guint stretch, double u) {
  double h = 1e-5 * course->stretches[stretch].length;
  CornuJet before[CORNU_MAX_CHANNELS], at[CORNU_MAX_CHANNELS], after[CORNU_MAX_CHANNELS];
  cornu_course_eval(course, stretch, u - h, before, NULL);
  cornu_course_eval(course, stretch, u, at, NULL);
  cornu_course_eval(course, stretch, u + h, after, NULL);
  for (guint c = 0; c < course->n_channels; c++) {
    /* The path does not give the third derivative of curvature, which that of the steering would need. */
    guint highest = project->vehicle.type == &cornu_car_type && c == CORNU_CHANNEL_STEERING ? 2 : 3;
    for (guint k = 1 + is_rate_only(&project->vehicle, c); !course->channels[c].is_load && k <= highest; k++) {
      double difference = (derivative(after[c], k - 1) - derivative(before[c], k - 1)) / (2 * h);
      if (!(fabs(difference - derivative(at[c], k)) <= 1e-5 * (fabs(difference) + 1)))
        test_fail(project, NULL, "stretch %u, channel %u: derivative %u is %g, not %g", stretch, c, k,
                  derivative(at[c], k), difference);
    }
  }
}

static void test_derivatives(gconstpointer data) {
  const CornuPreset *preset = data;
  g_autoptr(CornuProject) project = test_project(
      "{'cornu':1,'vehicle':{'type':'gantry'},'limits':{'speed':1,'acceleration':1},'routes':[{'waypoints':["
      "{'x':0.2,'y':-0.2,'heading_deg':80},{'x':0.15,'y':-0.05,'z':0.01,'roll_deg':10,'yaw_deg':20},"
      "{'x':0.22,'y':0.1,'z':0.02,'pitch_deg':-15,'heading_deg':100,'reverse':true},{'x':0.25,'y':-0.1,'yaw_deg':-20,'"
      "heading_deg':70}]}]}");
  cornu_vehicle_clear(&project->vehicle);
  preset->fill(&project->vehicle, &project->limits);
  g_autofree char *fault = cornu_vehicle_dup_fault(&project->vehicle, &project->limits);
  g_assert_null(fault);
  g_autoptr(CornuPlan) plan = test_plan(project);
  if (!plan->course)
    test_fail(project, plan, "no course");
  for (guint stretch = 0; stretch < plan->course->n_stretches; stretch++)
    for (guint i = 1; i < 10; i++)
      check_derivatives(project, plan->course, stretch, plan->course->stretches[stretch].length * i / 10);
}

static void check_joint(const CornuProject *project, const CornuCourse *course, guint stretch) {
  const CornuStretch *next = &course->stretches[stretch], *previous = next - 1;
  CornuJet before[CORNU_MAX_CHANNELS], after[CORNU_MAX_CHANNELS];
  cornu_course_eval(course, stretch - 1, previous->length, before, NULL);
  cornu_course_eval(course, stretch, 0, after, NULL);
  double length = fmin(previous->length, next->length);
  for (guint c = 0; c < course->n_channels; c++)
    for (guint k = 0; !course->channels[c].is_load && k < cornu_course_jump_order(course, stretch, c); k++) {
      double a = derivative(before[c], k), b = derivative(after[c], k);
      if (!(fabs(a - b) <= 1e-5 * (fabs(a) + pow(fmin(length, 1) / 8, -(double)k))))
        test_fail(project, NULL, "stretch %u, channel %u: derivative %u jumps from %g to %g", stretch, c, k, a, b);
    }
  for (guint b = 0; !next->stop_before && b < course->n_bounds; b++)
    if (cornu_course_jump_order(course, stretch, course->bounds[b].channel) < course->bounds[b].order &&
        (isfinite(previous->ranges[b].upper) || isfinite(next->ranges[b].upper)))
      test_fail(project, NULL, "no stop before stretch %u for bound %u", stretch, b);
}

/* A curve that promises smoothness must not lose it to rounding. */
static void check_promise(const CornuProject *project, const CornuCourse *course, guint stretch) {
  const CornuCurveMethod *method = cornu_project_route(project, 0)->route.curve.method;
  if (project->vehicle.type != &cornu_gantry_type || course->stretches[stretch].stop_before)
    return;
  guint order = cornu_course_jump_order(course, stretch, CORNU_CHANNEL_X_AXIS);
  if (order <= method->continuity)
    test_fail(project, NULL, "derivative %u jumps before stretch %u", order, stretch);
}

/* A random project's course, which may be NULL. */
typedef struct {
  CornuProject *project;
  CornuPath *path;
  CornuCourse *course;
} Layout;

static Layout lay_out(guint32 seed) {
  Layout layout = {test_random_project(seed)};
  g_autoptr(GPtrArray) problems = cornu_problems_new();
  CornuCurve *curve = &cornu_project_route(layout.project, 0)->route.curve;
  curve->sharpness = cornu_number_or(curve->sharpness, 1); /* finding the fastest would time many paths */
  CornuRequest request = test_request(layout.project);
  layout.path = cornu_curve_build_path(&request, problems);
  layout.course = layout.path ? cornu_course_new(&request, layout.path, problems) : NULL;
  return layout;
}

static void layout_clear(Layout *layout) {
  g_clear_pointer(&layout->course, cornu_course_free);
  g_clear_pointer(&layout->path, cornu_path_free);
  cornu_project_unref(layout->project);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layout, layout_clear)

static void test_jumps(void) {
  guint n_joints = 0;
  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    g_auto(Layout) layout = lay_out(seed);
    for (guint stretch = 1; layout.course && stretch < layout.course->n_stretches; stretch++, n_joints++) {
      check_joint(layout.project, layout.course, stretch);
      check_promise(layout.project, layout.course, stretch);
    }
  }
  g_assert_cmpuint(n_joints, >, N_SEEDS);
}

static void compare_jets(const Layout *layout, guint stretch, guint channel, guint first_order, CornuJet jet,
                         CornuJet expected) {
  double length = layout->course->stretches[stretch].length;
  for (guint k = first_order; k <= 3; k++) {
    double a = derivative(jet, k), b = derivative(expected, k);
    if (!(fabs(a - b) <= 1e-8 * (fabs(b) + pow(fmin(length, 1), -(double)k))))
      test_fail(layout->project, NULL, "stretch %u, channel %u: derivative %u is %.17g, not %.17g", stretch, channel, k,
                a, b);
  }
}

static void check_packs(const Layout *layout, guint stretch) {
  const CornuCourse *course = layout->course;
  const CornuStretch *in = &course->stretches[stretch];
  /* Close together, and then across the whole stretch and beyond. */
  static const double shares[][CORNU_LANES] = {{0.3, 0.301, 0.302, 0.302}, {-1, 0.2, 0.9, 2}};
  CornuJet start[CORNU_MAX_CHANNELS], single[CORNU_MAX_CHANNELS];
  cornu_course_eval(course, stretch, 0, start, NULL);
  for (guint p = 0; p < G_N_ELEMENTS(shares); p++) {
    CornuChannelLanes pack;
    CornuLanes u = *(const CornuLanes *)shares[p] * in->length;
    cornu_course_eval_packs(course, stretch, &u, 1, &pack);
    for (int lane = 0; lane < CORNU_LANES; lane++) {
      cornu_course_eval(course, stretch, shares[p][lane] * in->length, single, NULL);
      for (guint b = 0; b < course->n_bounds; b++) {
        guint channel = course->bounds[b].channel;
        compare_jets(layout, stretch, channel, 0, cornu_jet_lanes_get(&pack[channel], lane), single[channel]);
        if (in->uniform)
          compare_jets(layout, stretch, channel, 1, single[channel], start[channel]);
      }
    }
  }
}

/* The audit reads packs, and an export single places. */
static void test_packs(void) {
  guint n_stretches = 0;
  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    g_auto(Layout) layout = lay_out(seed);
    for (guint stretch = 0; layout.course && stretch < layout.course->n_stretches; stretch++, n_stretches++)
      check_packs(&layout, stretch);
  }
  g_assert_cmpuint(n_stretches, >, N_SEEDS);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  for (const CornuPreset *preset = cornu_presets; preset->id; preset++) {
    g_autofree char *path = g_strconcat("/channels/derivatives/", preset->id, NULL);
    g_test_add_data_func(path, preset, test_derivatives);
  }
  g_test_add_func("/channels/jumps", test_jumps);
  g_test_add_func("/channels/packs", test_packs);
  return g_test_run();
}
