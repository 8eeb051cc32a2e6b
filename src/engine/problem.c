/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/problem.h"

static void problem_free(gpointer data) {
  CornuProblem *problem = data;
  g_free(problem->message);
  g_free(problem);
}

GPtrArray *cornu_problems_new(void) {
  return g_ptr_array_new_with_free_func(problem_free);
}

CornuProblem *cornu_problems_add(GPtrArray *problems, CornuSeverity severity, const char *format, ...) {
  CornuProblem *problem = g_new(CornuProblem, 1);
  va_list arguments;
  va_start(arguments, format);
  *problem = (CornuProblem){severity, g_strdup_vprintf(format, arguments), -1, -1, {NAN, NAN}, NAN};
  va_end(arguments);
  g_ptr_array_add(problems, problem);
  return problem;
}

CornuSeverity cornu_problems_worst(const GPtrArray *problems) {
  CornuSeverity worst = CORNU_PROBLEM_NOTE;
  for (guint i = 0; i < problems->len; i++) {
    const CornuProblem *problem = g_ptr_array_index(problems, i);
    worst = MAX(worst, problem->severity);
  }
  return worst;
}
