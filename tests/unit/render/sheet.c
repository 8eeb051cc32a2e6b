/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the plots show, against motions known in closed form. */
#include "render/plots.h"
#include "support/support.h"

#define STRAIGHT "'waypoints': [{'x': 0, 'y': 0}, {'x': 10, 'y': 0}]"

/* Up to 2 m/s at 1 m/s², and braking at 2 m/s²: over STRAIGHT, it cruises from 2 s to 5.5 s and arrives at 6.5 s. */
static CornuResult *drive(const char *more_limits, const char *route) {
  g_autoptr(CornuProject) project = test_project("{'cornu': 1, 'vehicle': {'type': 'differential', 'track_width': 0.5},"
                                                 " 'limits': {'speed': 2, 'acceleration': 1, 'deceleration': 2 %s},"
                                                 " 'routes': [{'timing': {'method': 'time-optimal'}, %s}]}",
                                                 more_limits, route);
  g_autoptr(CornuPlan) plan = test_plan(project);
  g_assert_nonnull(plan->trajectory);
  return cornu_result_new(plan);
}

static CornuSheet *sheet_of(CornuSheetSpec spec) {
  spec.plots = spec.plots ? spec.plots : CORNU_DEFAULT_PLOTS;
  return cornu_sheet_new(&spec, cornu_palette_get(FALSE, FALSE));
}

static const CornuPlotRow *row_of(const CornuSheet *sheet, guint row) {
  g_assert_cmpuint(row, <, sheet->rows->len);
  return &g_array_index(sheet->rows, CornuPlotRow, row);
}

/* The `nth` line with this switch, or NULL. */
static const CornuPlotLine *find_line(const CornuSheet *sheet, guint row, guint key, guint nth) {
  const GArray *lines = row_of(sheet, row)->lines;
  for (guint i = 0; i < lines->len; i++)
    if (g_array_index(lines, CornuPlotLine, i).key == key && nth-- == 0)
      return &g_array_index(lines, CornuPlotLine, i);
  return NULL;
}

static void assert_value(const CornuPlotLine *line, double x, double expected) {
  g_assert_nonnull(line);
  g_assert_cmpfloat_with_epsilon(cornu_series_value_at(line->series, x), expected, 2e-3);
}

static void test_trapezoid(void) {
  g_autoptr(CornuResult) result = drive("", STRAIGHT);
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result});
  g_assert_cmpfloat_with_epsilon(sheet->x.max, 6.5, 1e-3);
  assert_value(find_line(sheet, 0, 0, 0), 1.5, 1.5);
  assert_value(find_line(sheet, 0, CORNU_SWITCH_LIMITS, 0), 1, 2);
  g_assert_null(find_line(sheet, 0, CORNU_SWITCH_LIMITS, 1));
  assert_value(find_line(sheet, 1, 0, 0), 6, -2);
  assert_value(find_line(sheet, 1, CORNU_SWITCH_LIMITS, 0), 1, 1);
  assert_value(find_line(sheet, 1, CORNU_SWITCH_LIMITS, 1), 1, -2);
  const CornuAudit *audit = cornu_result_get_plan(result)->audit;
  g_assert_cmpint(cornu_audit_binding_at(audit, 1), ==, CORNU_LIMIT_ACCELERATION);
  g_assert_cmpint(cornu_audit_binding_at(audit, 4), ==, CORNU_LIMIT_SPEED);
  g_assert_cmpint(cornu_audit_binding_at(audit, 7), ==, -1);
}

static void test_jumps_are_impulses_and_excesses(void) {
  g_autoptr(CornuResult) result = drive(", 'jerk': 5", STRAIGHT);
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result});
  const CornuSeries impulses = find_line(sheet, 2, 0, 0)->impulses;
  const double ends[] = {1, 4, 6, 7}, expected[] = {1, -1, -2, 2};
  /* A grid may split a jump in two. */
  for (guint k = 0, i = 0; k < G_N_ELEMENTS(ends); k++) {
    double sum = 0;
    for (; i < impulses.count && impulses.x[i] < ends[k]; i++)
      sum += impulses.y[i];
    g_assert_cmpfloat_with_epsilon(sum, expected[k], 1e-3);
  }
  g_assert_cmpuint(find_line(sheet, 1, 0, 0)->impulses.count, ==, 0);
  g_assert_cmpuint(row_of(sheet, 1)->excesses->len, ==, 0);
  g_assert_cmpuint(row_of(sheet, 2)->excesses->len, >=, 4);
}

static void test_a_smooth_motion_has_no_impulses(void) {
  const char *const names[] = {"jerk-line-1", "star"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(CornuProject) project = test_case(names[i]);
    g_autoptr(CornuPlan) plan = test_plan(project);
    g_autoptr(CornuResult) result = cornu_result_new(plan);
    g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result});
    g_assert_cmpuint(find_line(sheet, 2, 0, 0)->impulses.count, ==, 0);
    /* The audit gives the time of the first peak that is within a billionth of the greatest that it found. */
    double share = row_of(sheet, 0)->peak / plan->audit->peaks[CORNU_LIMIT_SPEED][0].peak;
    g_assert_cmpfloat(share, >=, 1 - 2e-9);
    g_assert_cmpfloat(share, <=, 1 + CORNU_AUDIT_TOLERANCE);
  }
}

static void test_limits_follow_zones_over_distance(void) {
  g_autoptr(CornuResult) result =
      drive("", STRAIGHT ", 'zones': [{'from': {'x': 4, 'y': 0}, 'to': {'x': 6, 'y': 0}, 'limits': {'speed': 0.5}}]");
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result, .over_distance = TRUE});
  const double distances[] = {3.99, 4.01, 5.99, 6.01}, limits[] = {2, 0.5, 0.5, 2};
  g_assert_cmpfloat_with_epsilon(sheet->x.max, 10, 1e-9);
  for (guint i = 0; i < G_N_ELEMENTS(distances); i++)
    assert_value(find_line(sheet, 0, CORNU_SWITCH_LIMITS, 0), distances[i], limits[i]);
  assert_value(find_line(sheet, 0, 0, 0), 0.5, 1);
  g_assert_cmpfloat_with_epsilon(cornu_sheet_x_to_time(sheet, 0.5), 1, 1e-3);
}

static void test_limits_turn_over_in_reverse(void) {
  g_autoptr(CornuResult) result =
      drive(", 'reverse_speed': 1", "'waypoints': [{'x': 0, 'y': 0, 'reverse': true}, {'x': 10, 'y': 0}]");
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result});
  assert_value(find_line(sheet, 0, 0, 0), 5, -1);
  assert_value(find_line(sheet, 0, CORNU_SWITCH_LIMITS, 0), 5, -1);
  assert_value(find_line(sheet, 1, 0, 0), 0.5, -1);
  assert_value(find_line(sheet, 1, CORNU_SWITCH_LIMITS, 0), 5, 2);
  assert_value(find_line(sheet, 1, CORNU_SWITCH_LIMITS, 1), 5, -1);
}

static void test_zoom_samples_anew(void) {
  g_autoptr(CornuResult) result = drive("", STRAIGHT);
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result, .zoom = {1, 1.001}});
  g_assert_cmpuint(cornu_series_within(find_line(sheet, 0, 0, 0)->series, sheet->x).count, >, 500);
  g_autoptr(CornuSheet) past_the_end = sheet_of((CornuSheetSpec){result, .zoom = {20, 21}});
  g_assert_cmpfloat_with_epsilon(past_the_end->x.min, past_the_end->whole.max - 1, 1e-12);
}

static void test_rivals_and_the_uninterrupted_plan(void) {
  g_autoptr(CornuResult) result = drive("", STRAIGHT ", 'interruptions': [{'at': 3, 'wait': 1}]");
  g_autoptr(CornuResult) slow = drive("", STRAIGHT ", 'deadline': 30");
  const CornuRival rivals[] = {{"failed", NULL}, {"slow", slow}};
  g_autoptr(CornuSheet) sheet =
      sheet_of((CornuSheetSpec){result, .rivals = rivals, .n_rivals = 2, .hidden = {1 << CORNU_SWITCH_LIMITS}});
  g_assert_cmpfloat_with_epsilon(sheet->x.max, 30, 1e-5);
  assert_value(find_line(sheet, 0, 0, 0), 4.5, 0);
  assert_value(find_line(sheet, 0, CORNU_SWITCH_UNINTERRUPTED, 0), 4.5, 2);
  g_assert_null(find_line(sheet, 0, CORNU_SWITCH_FIRST_RIVAL, 0));
  g_assert_nonnull(find_line(sheet, 0, CORNU_SWITCH_FIRST_RIVAL + 1, 0));
  g_assert_true(find_line(sheet, 0, CORNU_SWITCH_LIMITS, 0)->hidden);
  g_assert_false(find_line(sheet, 1, CORNU_SWITCH_LIMITS, 0)->hidden);
}

static void test_every_limit_of_every_vehicle_has_its_plot(void) {
  guint plotted = CORNU_LIMIT_BIT(CORNU_LIMIT_CONTROL_PERIOD);
  for (CornuPlotId plot = 0; plot < CORNU_N_PLOTS; plot++)
    plotted |= cornu_plot_kinds[plot].limits;
  g_assert_cmphex(plotted, ==, CORNU_LIMIT_BIT(CORNU_N_LIMITS) - 1);

  g_autoptr(CornuResult) result = drive("", STRAIGHT);
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result, .plots = CORNU_PLOT_BIT(CORNU_PLOT_WHEEL_SPEED) |
                                                                           CORNU_PLOT_BIT(CORNU_PLOT_JOINT_SPEED)});
  g_assert_cmpuint(sheet->rows->len, ==, 1);
  g_assert_cmpstr(find_line(sheet, 0, 1, 0)->name.text, ==, "Right wheel");
  assert_value(find_line(sheet, 0, 1, 0), 4, 2);
}

static void test_impulses_alone_give_no_scale(void) {
  g_autoptr(CornuResult) result = drive("", STRAIGHT);
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result});
  g_assert_false(cornu_chart_is_all_zero(row_of(sheet, 1)->y));
  g_assert_true(cornu_chart_is_all_zero(row_of(sheet, 2)->y));
  CornuTicks ticks = cornu_chart_y_ticks(&(CornuChart){{{0, 0}, {400, 100}}, {0, 1}, {-1, 1}, .only_zero = TRUE});
  g_assert_cmpuint(ticks.count, ==, 1);
  g_assert_cmpfloat(cornu_ticks_value(ticks, 0), ==, 0);
}

static void test_the_key_takes_as_few_lines_as_it_needs(void) {
  g_autoptr(CornuResult) result = drive("", STRAIGHT);
  const CornuRival rivals[] = {{"one", result}, {"two", result}, {"three", result}, {"four", result}};
  g_autoptr(CornuSheet) alone = sheet_of((CornuSheetSpec){result});
  g_autoptr(CornuSheet) sheet = sheet_of((CornuSheetSpec){result, .rivals = rivals, .n_rivals = G_N_ELEMENTS(rivals)});
  const double line = 18, bare = cornu_plots_footer_height(alone, 800, line);
  g_assert_cmpfloat(cornu_plots_footer_height(sheet, 800, line), ==, bare + line);
  g_assert_cmpfloat(cornu_plots_footer_height(sheet, 100, line), ==, bare + 5 * line);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sheet/trapezoid", test_trapezoid);
  g_test_add_func("/sheet/impulses", test_jumps_are_impulses_and_excesses);
  g_test_add_func("/sheet/no-impulses", test_a_smooth_motion_has_no_impulses);
  g_test_add_func("/sheet/zones", test_limits_follow_zones_over_distance);
  g_test_add_func("/sheet/reverse", test_limits_turn_over_in_reverse);
  g_test_add_func("/sheet/zoom", test_zoom_samples_anew);
  g_test_add_func("/sheet/rivals", test_rivals_and_the_uninterrupted_plan);
  g_test_add_func("/sheet/plots", test_every_limit_of_every_vehicle_has_its_plot);
  g_test_add_func("/sheet/only-impulses", test_impulses_alone_give_no_scale);
  g_test_add_func("/sheet/key", test_the_key_takes_as_few_lines_as_it_needs);
  return g_test_run();
}
