/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each timing against closed forms. */
#include "support/end-speeds.h"
#include "support/support.h"
#include "support/torture.h"

#define LINE "'waypoints':[{'x':0,'y':0},{'x':10,'y':0}]"
#define BENDS "'waypoints':[{'x':0,'y':0},{'x':6,'y':0},{'x':8,'y':2},{'x':8,'y':8},{'x':14,'y':9}]"

static CornuProject *gantry(const char *limits, const char *timing, const char *route) {
  return test_project("{'cornu':1,'vehicle':{'type':'gantry'},'limits':{%s},'routes':[{'timing':{'method':%s},%s}]}",
                      limits, timing, route);
}

static double duration_of(const char *limits, const char *timing, const char *route) {
  g_autoptr(CornuProject) project = gantry(limits, timing, route);
  g_autoptr(CornuPlan) plan = test_good_plan(project);
  g_assert_false(plan->fell_back);
  return plan->trajectory->duration;
}

static void test_lines(void) {
  const char *plain = "'speed':2,'acceleration':1", *jerk = "'speed':2,'acceleration':1,'jerk':1";
  const struct {
    const char *limits, *timing, *route;
    double duration;
  } cases[] = {
      {plain, "'trapezoid'", LINE, 7},
      {plain, "'time-optimal'", LINE, 7},
      {"'speed':9,'acceleration':1", "'trapezoid'", LINE, 2 * sqrt(10)},
      {"'speed':2,'acceleration':1,'deceleration':4", "'trapezoid'", LINE, 6.25},
      {"'speed':9,'acceleration':1,'deceleration':4", "'trapezoid'", LINE, 5},
      {"'speed':9,'acceleration':1,'deceleration':4", "'time-optimal'", LINE, 5},
      {plain, "'trapezoid'", LINE ",'start_speed':2,'end_speed':1", 5.25},
      {plain, "'time-optimal'", LINE ",'start_speed':2,'end_speed':1", 5.25},
      {jerk, "'s-curve'", LINE, 8},
      {jerk, "'auto'", LINE, 8},
      {jerk, "'s-curve'", LINE ",'start_speed':2", 6.5},
      {"'speed':9,'acceleration':9,'jerk':0.32", "'s-curve'", LINE, 10},
      /* A quartic ramp takes 1.5·Δv/a or √(6·Δv/j), and a cosine one π/2·Δv/a or π·√(Δv/2j). */
      {plain, "'look-ahead'", LINE, 5 + 3},
      {jerk, "'look-ahead'", LINE, 5 + sqrt(12)},
      {plain, "'constant-feed'", LINE, 5 + G_PI},
      {"'speed':2,'acceleration':1,'jerk':0.5", "'constant-feed'", LINE, 5 + G_PI * sqrt(2)},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s %s %s", cases[i].limits, cases[i].timing, cases[i].route);
    g_assert_cmpfloat_with_epsilon(duration_of(cases[i].limits, cases[i].timing, cases[i].route), cases[i].duration,
                                   1e-9);
  }
}

#define HALF_CIRCLE                                                                                                    \
  "'curve':{'method':'dubins','radius':2},'waypoints':[{'x':0,'y':0,'heading_deg':0},{'x':0,'y':4,'heading_deg':180}]"

static void test_caps_on_a_circle(void) {
  /* v² = a·r for the lateral limit, and v²·T² = 8·r·e for the chord error; both give 1 m/s. */
  const char *limits[] = {"'speed':3,'acceleration':1,'lateral_acceleration':0.5",
                          "'speed':3,'acceleration':1,'chord_error':0.000625,'control_period':0.1"};
  for (guint i = 0; i < G_N_ELEMENTS(limits); i++) {
    g_assert_cmpfloat_with_epsilon(duration_of(limits[i], "'trapezoid'", HALF_CIRCLE), 2 * G_PI + 1, 1e-9);
    g_assert_cmpfloat_with_epsilon(duration_of(limits[i], "'time-optimal'", HALF_CIRCLE), 2 * G_PI + 1,
                                   1e-3 * (2 * G_PI + 1));
  }
}

static void test_trapezoid_cruises_at_the_highest_speed(void) {
  g_autoptr(CornuProject) project =
      gantry("'speed':3,'acceleration':2,'lateral_acceleration':0.5", "'trapezoid'", BENDS);
  g_autoptr(CornuPlan) plan = test_good_plan(project);
  g_assert_cmpuint(cornu_move_at(plan->trajectory->moves, 0)->profile->len, ==, 3);
  g_assert_cmpfloat(plan->audit->peaks[CORNU_LIMIT_LATERAL_ACCELERATION][0].usage, >, 0.995);
}

static void test_zone_is_entered_slowly(void) {
  const char *route = LINE ",'zones':[{'from':{'x':4,'y':0},'to':{'x':6,'y':0},'limits':{'speed':1}}]";
  /* Each side: 2 s up to 2 m/s, 0.25 s level, 1 s down to 1 m/s. */
  g_assert_cmpfloat_with_epsilon(duration_of("'speed':2,'acceleration':1", "'time-optimal'", route), 2 * 3.25 + 2,
                                 1e-9);
  for (const CornuTimingMethod *const *method = cornu_timing_methods; *method != NULL; method++) {
    g_autofree char *timing = g_strdup_printf("'%s'", (*method)->id);
    g_autoptr(CornuProject) project = gantry("'speed':2,'acceleration':1", timing, route);
    g_autoptr(CornuPlan) plan = test_good_plan(project);
    CornuState state;
    cornu_trajectory_state(plan->trajectory, cornu_trajectory_time_at(plan->trajectory, 4), &state);
    g_assert_cmpfloat_with_epsilon(state.x, 4, 1e-9);
    g_assert_cmpfloat(state.speed, <=, 1 + 1e-4);
  }
}

static void test_events_get_their_times(void) {
  g_autoptr(CornuProject) project =
      gantry("'speed':2,'acceleration':1", "'auto'",
             LINE ",'events':[{'name':'a','at':{'x':0.5,'y':0}},{'name':'b','at':{'x':5,'y':1}}]");
  g_autoptr(CornuPlan) plan = test_good_plan(project);
  g_assert_cmpfloat_with_epsilon(g_array_index(plan->event_times, double, 0), 1, 1e-9);
  g_assert_cmpfloat_with_epsilon(g_array_index(plan->event_times, double, 1), 3.5, 1e-9);
}

/* With a window, the speed at any point must allow a stop before the last waypoint that the window shows. */
static void test_window_can_always_stop(void) {
  double previous = INFINITY;
  for (guint window = 1; window <= 64; window *= 4) {
    g_autoptr(CornuProject) project = test_case("semicircle");
    cornu_project_route(project, 0)->route.timing.window = window;
    g_autoptr(CornuPlan) plan = test_good_plan(project);
    double braking = plan->limits.value[CORNU_LIMIT_ACCELERATION][0];
    for (guint i = 0; i + window + 1 < plan->path->n_visits; i++) {
      CornuState state;
      cornu_trajectory_state(plan->trajectory, cornu_trajectory_time_at(plan->trajectory, plan->path->visits[i].s),
                             &state);
      g_assert_cmpfloat(state.speed * state.speed / (2 * braking), <=, plan->path->visits[i + window + 1].s - state.s);
    }
    g_assert_cmpfloat(plan->trajectory->duration, <, previous);
    previous = plan->trajectory->duration;
  }
}

static void test_constant_feed_is_steady_in_a_bend(void) {
  g_autoptr(CornuProject) project =
      gantry("'speed':2,'acceleration':2,'jerk':9,'lateral_acceleration':0.5", "'constant-feed'",
             "'curve':{'method':'corner-arc','tolerance':0.3},'waypoints':[{'x':0,'y':0},{'x':9,'y':0},{'x':9,'y':9}]");
  g_autoptr(CornuPlan) plan = test_good_plan(project);
  const CornuPiece *arc = &plan->path->pieces[1];
  for (int i = 0; i <= 10; i++) {
    CornuState state;
    cornu_trajectory_state(plan->trajectory,
                           cornu_trajectory_time_at(plan->trajectory, arc->start + arc->length * i / 10), &state);
    g_assert_cmpfloat_with_epsilon(state.speed, sqrt(0.5 * 0.3 / (G_SQRT2 - 1)), 1e-9);
  }
  g_assert_cmpfloat_with_epsilon(plan->audit->peaks[CORNU_LIMIT_SPEED][0].peak, 2, 1e-9);
}

static void test_constant_feed_ignores_a_limit_on_what_stands_still(void) {
  const char *route = "'waypoints':[{'x':0,'y':0},{'x':9,'y':0},{'x':12,'y':3},{'x':12,'y':12}]";
  double plain = duration_of("'speed':2,'acceleration':2,'lateral_acceleration':0.5", "'constant-feed'", route);
  double with_yaw =
      duration_of("'speed':2,'acceleration':2,'lateral_acceleration':0.5,'yaw_rate':1", "'constant-feed'", route);
  g_assert_cmpfloat_with_epsilon(with_yaw, plain, 1e-9);
}

static void test_task_time(void) {
  const char *limits = "'speed':2,'acceleration':1";
  g_autoptr(CornuProject) project = gantry(limits, "'task-time'", LINE);
  g_autoptr(CornuPlan) plan = test_good_plan(project);
  /* A quarter sine to 2 m/s takes π s and 4 m. */
  g_assert_cmpfloat_with_epsilon(plan->trajectory->duration, 2 * G_PI + 1, 0.05);
  CornuState state;
  cornu_trajectory_state(plan->trajectory, G_PI / 2, &state);
  g_assert_cmpfloat_with_epsilon(state.speed, G_SQRT2, 0.02);

  g_autoptr(CornuProject) baseline = gantry(limits, "'task-time','interpolation':'bezier'", LINE);
  g_autoptr(CornuPlan) broken = test_plan(baseline);
  g_assert_false(broken->ok);
  g_assert_cmpuint(broken->audit->broken & CORNU_LIMIT_BIT(CORNU_LIMIT_ACCELERATION), !=, 0);
  g_assert_true(test_plan_says(broken, "baseline"));
}

static void test_ends_at_the_speed_limit(void) {
  const char *routes[] = {LINE ",'start_speed':2", LINE ",'end_speed':2", LINE ",'start_speed':2,'end_speed':2"};
  for (const CornuTimingMethod *const *method = cornu_timing_methods; *method != NULL; method++) {
    g_autofree char *timing = g_strdup_printf("'%s'", (*method)->id);
    for (guint i = 0; i < G_N_ELEMENTS(routes); i++)
      g_assert_cmpfloat(duration_of("'speed':2,'acceleration':1", timing, routes[i]), <, i < 2 ? 6.6 : 5.05);
  }
}

static void test_auto_is_the_fastest(void) {
  const char *limits[] = {"'speed':2,'acceleration':1,'axis_acceleration':[0.8,1]",
                          "'speed':2,'acceleration':1,'jerk':2,'axis_jerk':[2,2]"};
  for (guint i = 0; i < G_N_ELEMENTS(limits); i++) {
    double fastest = duration_of(limits[i], "'auto'", BENDS);
    for (const CornuTimingMethod *const *method = cornu_timing_methods; *method != NULL; method++) {
      g_autofree char *timing = g_strdup_printf("'%s'", (*method)->id);
      if (i == 0 || (*method)->keeps_jerk)
        g_assert_cmpfloat(fastest, <=, 1.001 * duration_of(limits[i], timing, BENDS));
    }
  }
}

static void test_auto_ignores_options_of_other_methods(void) {
  const char *limits = "'speed':2,'acceleration':1,'jerk':2,'lateral_acceleration':0.5";
  g_assert_cmpfloat(duration_of(limits, "'auto','smoothness':1,'window':1", BENDS), ==,
                    duration_of(limits, "'auto'", BENDS));
}

/* The tip of a hairpin must slow the vehicle there, and not on the whole run or the whole blend. */
static void test_sharp_tips(void) {
  const char *limits = "'speed':2,'acceleration':1,'lateral_acceleration':1,'axis_acceleration':[1,1]";
  const char *curves[] = {"'corner-parabola'", "'corner-quintic','tolerance':0.5", "'corner-g3','tolerance':0.5"};
  const char *timings[] = {"'task-time'", "'look-ahead'"};
  for (guint i = 0; i < G_N_ELEMENTS(curves) * G_N_ELEMENTS(timings); i++) {
    g_autofree char *route = g_strdup_printf(
        "'curve':{'method':%s},'waypoints':[{'x':0,'y':0},{'x':10,'y':0},{'x':0,'y':0.15}]", curves[i / 2]);
    g_test_message("%s %s", timings[i % 2], route);
    g_assert_cmpfloat(duration_of(limits, timings[i % 2], route), <,
                      1.6 * duration_of(limits, "'time-optimal'", route));
  }
}

/* Braking from v at 1 m/s² takes v²/2, and the line is 10 m long. */
static void test_second_opinion_on_end_speeds(void) {
  for (int i = 0; i < 4; i++) {
    gboolean possible = i < 2;
    g_autofree char *route =
        g_strdup_printf("%s,'%s_speed':%s", LINE, i % 2 ? "end" : "start", possible ? "4.3" : "4.5");
    g_autoptr(CornuProject) project = gantry("'speed':9,'acceleration':1", "'auto'", route);
    g_autoptr(CornuPlan) plan = test_plan(project);
    g_assert_cmpint(plan->ok, ==, possible);
    g_assert_cmpint(test_end_speeds_are_possible(plan), ==, possible);
  }
}

static void test_impossible_ends(void) {
  /* Over 10 m at 0.05 m/s², 1 m/s is the most that can be gained or lost. */
  const char *routes[] = {LINE ",'start_speed':1.5", LINE ",'end_speed':1.5"}, *keys[] = {"start_speed", "end_speed"};
  for (guint i = 0; i < G_N_ELEMENTS(routes); i++) {
    g_autoptr(CornuProject) project = gantry("'speed':2,'acceleration':0.05", "'auto'", routes[i]);
    g_autoptr(CornuPlan) plan = test_plan(project);
    g_assert_null(plan->trajectory);
    g_assert_true(test_plan_says(plan, keys[i]));
    g_assert_true(test_plan_says(plan, "about 0.999 m/s") || test_plan_says(plan, "about 1 m/s"));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/timings/lines", test_lines);
  g_test_add_func("/timings/caps-on-a-circle", test_caps_on_a_circle);
  g_test_add_func("/timings/trapezoid-cruises-at-the-highest-speed", test_trapezoid_cruises_at_the_highest_speed);
  g_test_add_func("/timings/zone-is-entered-slowly", test_zone_is_entered_slowly);
  g_test_add_func("/timings/events-get-their-times", test_events_get_their_times);
  g_test_add_func("/timings/window-can-always-stop", test_window_can_always_stop);
  g_test_add_func("/timings/constant-feed-is-steady-in-a-bend", test_constant_feed_is_steady_in_a_bend);
  g_test_add_func("/timings/constant-feed-ignores-a-limit-on-what-stands-still",
                  test_constant_feed_ignores_a_limit_on_what_stands_still);
  g_test_add_func("/timings/task-time", test_task_time);
  g_test_add_func("/timings/ends-at-the-speed-limit", test_ends_at_the_speed_limit);
  g_test_add_func("/timings/auto-is-the-fastest", test_auto_is_the_fastest);
  g_test_add_func("/timings/auto-ignores-options-of-other-methods", test_auto_ignores_options_of_other_methods);
  g_test_add_func("/timings/sharp-tips", test_sharp_tips);
  g_test_add_func("/timings/second-opinion-on-end-speeds", test_second_opinion_on_end_speeds);
  g_test_add_func("/timings/impossible-ends", test_impossible_ends);
  return g_test_run();
}
