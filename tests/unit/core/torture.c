/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A quick slice of the torture run, and the projects in which that run has found faults. */
#include "support/torture.h"
#include "support/support.h"

#define N_SEEDS 250
#define SAMPLES 1000

static void test_random_projects(void) {
  guint good = 0;
  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    g_auto(TestTrial) trial = test_trial_run(seed, SAMPLES);
    if (trial.fault != NULL)
      test_fail(trial.project, trial.plan, "seed %u: %s", seed, trial.fault);
    good += trial.plan->ok;
  }
  g_assert_cmpuint(good, >, 3 * N_SEEDS / 4);
}

/* Each is good, but for those called broken, whose path is too tight for any timing. */
static void test_past_faults(void) {
  g_autoptr(GDir) folder = g_dir_open(g_test_get_filename(G_TEST_DIST, "cases", "torture", NULL), 0, NULL);
  guint count = 0;
  for (const char *file; (file = g_dir_read_name(folder)) != NULL; count++) {
    g_autofree char *name = g_strdup_printf("torture/%.*s", (int)(strlen(file) - strlen(".cornu")), file);
    g_autoptr(CornuProject) project = test_case(name);
    g_autoptr(CornuPlan) plan = test_plan(project);
    g_autofree char *fault = test_dup_plan_fault(plan, 4 * SAMPLES);
    if (fault != NULL || plan->trajectory == NULL || plan->ok == g_str_has_prefix(file, "broken-"))
      test_fail(project, plan, "%s: %s", file, fault != NULL ? fault : "the verdict is wrong");
  }
  g_assert_cmpuint(count, >, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/torture/random-projects", test_random_projects);
  g_test_add_func("/torture/past-faults", test_past_faults);
  return g_test_run();
}
