/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Our side of the benchmarks: measure WHAT SECONDS [POINTS]. It reads a problem from standard input, spends about
 * SECONDS on each figure and prints one JSON object. */
#include "bench/stopwatch.h"
#include "engine/math/clothoid.h"
#include "engine/timing/step.h"
#include "support/support.h"

#include <gsl/gsl_errno.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

static char *read_file(const char *path) {
  char *text;
  g_autoptr(GError) error = NULL;
  if (!g_file_get_contents(path, &text, NULL, &error))
    g_error("%s", error->message);
  return text;
}

static CornuPlan *good_plan(const CornuProject *project) {
  CornuPlan *plan = test_plan(project);
  if (!plan->ok)
    g_error("%s", ((CornuProblem *)plan->problems->pdata[0])->message);
  return plan;
}

static double status_bytes(const char *key) {
  g_autofree char *status = read_file("/proc/self/status");
  return 1024 * g_ascii_strtod(strstr(status, key) + strlen(key), NULL);
}

/* Forgets the peak that parsing left, and gives the memory in use. */
static double reset_peak_memory(void) {
  malloc_trim(0);
  FILE *file = fopen("/proc/self/clear_refs", "w");
  if (file == NULL || fputs("5", file) < 0 || fclose(file) != 0)
    g_error("The peak of memory cannot be reset.");
  return status_bytes("RssAnon:") + status_bytes("RssFile:");
}

static void plan_whole(gpointer project) {
  cornu_plan_unref(test_plan(project));
}

static void measure_plan(CornuProject *project, double budget) {
  g_autoptr(CornuPlan) plan = good_plan(project);
  printf("{\"duration\": %.17g, \"fell_back\": %d, \"seconds\": %g}\n", plan->trajectory->duration, plan->fell_back,
         bench_time(plan_whole, project, budget));
}

static double plan_bytes(const CornuProject *project) {
  double before = reset_peak_memory();
  g_autoptr(CornuPlan) plan = good_plan(project);
  return status_bytes("VmHWM:") - before;
}

/* Plans the project and its first tenth. A machine's speed drifts, so each round plans the whole between ten plans
 * of the tenth, and the rounds' ratios are to be compared rather than their times. */
static void measure_growth(CornuProject *whole, CornuProject *tenth, double budget) {
  GArray *waypoints = cornu_project_route(tenth, 0)->route.waypoints;
  g_array_set_size(waypoints, waypoints->len / 10);
  plan_whole(tenth);
  printf("{\"bytes\": [%.0f, ", plan_bytes(tenth));
  printf("%.0f], \"seconds\": [", plan_bytes(whole));
  for (guint round = 0; round < BENCH_LEAST_GOES || budget > 0; round++) {
    double before = bench_lap(plan_whole, tenth, 5), many = bench_lap(plan_whole, whole, 1);
    double few = before + bench_lap(plan_whole, tenth, 5);
    printf("%s[%g, %g]", round > 0 ? ", " : "", few / 10, many);
    budget -= few + many;
  }
  printf("]}\n");
}

typedef struct {
  CornuRequest request;
  const CornuPlan *plan;
  GArray *profile;
} Stages;

static void build_curve(gpointer data) {
  g_autoptr(GPtrArray) problems = cornu_problems_new();
  cornu_path_free(cornu_curve_build_path(&((Stages *)data)->request, problems));
}

static void build_course(gpointer data) {
  const Stages *stages = data;
  g_autoptr(GPtrArray) problems = cornu_problems_new();
  g_autoptr(CornuCourse) course = cornu_course_new(&stages->request, stages->plan->path, problems);
  cornu_run_free(cornu_run_new(course, 0, course->n_stretches - 1));
}

static void time_run(gpointer data) {
  const Stages *stages = data;
  const CornuPlan *plan = stages->plan;
  g_array_set_size(stages->profile, 0);
  if (!plan->timing->time(plan->runs->pdata[0], &plan->route.timing, stages->profile))
    g_error("The run could not be timed.");
}

static void audit(gpointer data) {
  cornu_audit_free(cornu_audit_new(((Stages *)data)->plan->trajectory));
}

static CornuPlan *plan_of_one_run(const CornuProject *project) {
  CornuPlan *plan = good_plan(project);
  if (plan->runs->len != 1)
    g_error("The route must have no stop.");
  return plan;
}

static void measure_stages(const CornuProject *project, double budget) {
  g_autoptr(CornuPlan) plan = plan_of_one_run(project);
  g_autoptr(GArray) profile = cornu_profile_new();
  Stages stages = {test_request(project), plan, profile};
  printf("{\"curve\": %g, ", bench_time(build_curve, &stages, budget));
  printf("\"course\": %g, ", bench_time(build_course, &stages, budget));
  printf("\"timing\": %g, ", bench_time(time_run, &stages, budget));
  printf("\"audit\": %g, ", bench_time(audit, &stages, budget));
  printf("\"duration\": %.17g}\n", cornu_profile_duration(profile));
}

/* Equal steps over a run whose limits are the same throughout. */
typedef struct {
  const CornuRun *run;
  guint n_steps;
  CornuJet *channels; /* at the steps' ends and thirds */
  double *b;
  GArray *steps, *pool; /* kept between goes, as the peer's memory is */
} Grid;

static CornuJet *grid_channels(const Grid *grid, guint third) {
  return &grid->channels[third * grid->run->course->n_channels];
}

static void sample_grid(gpointer data) {
  const Grid *grid = data;
  for (guint i = 0, cell = 0; i <= 3 * grid->n_steps; i++) {
    double u = grid->run->length * i / (3 * grid->n_steps);
    while (cell + 1 < grid->run->n_cells && grid->run->cells[cell].to <= u)
      cell++;
    cornu_run_eval(grid->run, cell, u, grid_channels(grid, i));
  }
}

static void solve_grid(gpointer data) {
  const Grid *grid = data;
  GArray *steps = g_array_set_size(grid->steps, grid->n_steps), *pool = g_array_set_size(grid->pool, 0);
  double width = grid->run->length / grid->n_steps;
  for (guint i = 0; i < grid->n_steps; i++) {
    CornuStep *step = &g_array_index(steps, CornuStep, i);
    *step = (CornuStep){i * width, (i + 1) * width};
    CornuStepSamples samples;
    for (guint k = 0; k < CORNU_STEP_SAMPLES; k++)
      samples.at[k] = grid_channels(grid, 3 * i + k);
    cornu_step_constrain(step, grid->run, &samples, FALSE, pool);
  }
  cornu_steps_brake(steps, pool, 0, grid->b);
  cornu_steps_accelerate(steps, pool, 0, grid->b);
}

/* For each point, the first and second derivative of each of the vehicle's own channels that is limited. */
static void print_grid(const Grid *grid) {
  const CornuCourse *course = grid->run->course;
  for (guint i = 0; i <= grid->n_steps; i++) {
    const char *separator = i > 0 ? "], [" : "\"derivatives\": [[";
    for (guint b = 0; b < course->n_bounds; b++) {
      if (course->bounds[b].order != 2 || course->bounds[b].channel < CORNU_N_COMMON_CHANNELS)
        continue;
      CornuJet q = grid_channels(grid, 3 * i)[course->bounds[b].channel];
      printf("%s[%.17g, %.17g]", separator, q.d1, q.d2);
      separator = ", ";
    }
  }
  printf("]]}\n");
}

/* A project must limit the path's own speed and acceleration, but the peer is given the axes' limits alone. */
static void measure_grid(CornuProject *project, double budget, guint n_points) {
  project->limits.value[CORNU_LIMIT_SPEED][0] = project->limits.value[CORNU_LIMIT_ACCELERATION][0] = INFINITY;
  g_autoptr(CornuPlan) plan = plan_of_one_run(project);
  const CornuRun *run = plan->runs->pdata[0];
  g_autofree CornuJet *channels = g_new(CornuJet, 3 * n_points * run->course->n_channels);
  g_autofree double *b = g_new(double, n_points);
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(CornuStep));
  g_autoptr(GArray) pool = g_array_new(FALSE, FALSE, sizeof(CornuStepLine));
  Grid grid = {run, n_points - 1, channels, b, steps, pool};
  printf("{\"sampling\": %g, ", bench_time(sample_grid, &grid, budget));
  printf("\"seconds\": %g, ", bench_time(solve_grid, &grid, budget));
  double duration = 0;
  for (guint i = 0; i < grid.n_steps; i++)
    duration += 2 * run->length / grid.n_steps / (sqrt(b[i]) + sqrt(b[i + 1]));
  printf("\"duration\": %.17g, \"length\": %.17g, ", duration, run->length);
  print_grid(&grid);
}

typedef struct {
  CornuRay from, to;
  CornuClothoid clothoid;
} Fit;

static void fit_clothoids(gpointer data) {
  GArray *fits = data;
  for (guint i = 0; i < fits->len; i++) {
    Fit *fit = &g_array_index(fits, Fit, i);
    CornuVec2 chord = cornu_vec2_sub(fit->to.at, fit->from.at);
    double angle = cornu_vec2_angle(chord);
    if (!cornu_clothoid_fit(cornu_vec2_length(chord), cornu_angle_wrap(fit->from.direction - angle),
                            cornu_angle_wrap(fit->to.direction - angle), &fit->clothoid))
      g_error("No clothoid fits pair %u.", i);
  }
}

/* Each line holds x, y and the direction of two poses. */
static void measure_clothoids(double budget) {
  g_autoptr(GArray) fits = g_array_new(FALSE, FALSE, sizeof(Fit));
  for (Fit fit; scanf("%lf %lf %lf %lf %lf %lf", &fit.from.at.x, &fit.from.at.y, &fit.from.direction, &fit.to.at.x,
                      &fit.to.at.y, &fit.to.direction) == 6;)
    g_array_append_val(fits, fit);
  printf("{\"seconds\": %g, \"lengths\": [", bench_time(fit_clothoids, fits, budget));
  for (guint i = 0; i < fits->len; i++)
    printf("%s%.17g", i > 0 ? ", " : "", g_array_index(fits, Fit, i).clothoid.length);
  printf("]}\n");
}

int main(int argc, char **argv) {
  const char *what = argc > 2 ? argv[1] : "";
  double budget = argc > 2 ? g_ascii_strtod(argv[2], NULL) : 0;
  gsl_set_error_handler_off();
  if (g_str_equal(what, "clothoids")) {
    measure_clothoids(budget);
    return 0;
  }
  g_autofree char *text = argc > 2 ? read_file("/dev/stdin") : NULL;
  g_autoptr(CornuProject) project = text != NULL ? test_project("%s", text) : NULL;
  if (g_str_equal(what, "plan")) {
    measure_plan(project, budget);
  } else if (g_str_equal(what, "growth")) {
    g_autoptr(CornuProject) copy = test_project("%s", text);
    measure_growth(project, copy, budget);
  } else if (g_str_equal(what, "stages")) {
    measure_stages(project, budget);
  } else if (g_str_equal(what, "grid") && argc > 3) {
    measure_grid(project, budget, MAX(strtoul(argv[3], NULL, 10), 3));
  } else {
    g_printerr("Usage: measure plan|growth|stages|clothoids SECONDS, or measure grid SECONDS POINTS\n");
    return 2;
  }
  return 0;
}
