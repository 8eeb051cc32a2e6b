/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "formats/excess.h"

CornuExcess cornu_state_find_excess(const CornuState *state, const CornuPlan *plan) {
  CornuExcess excess = {0};
  const CornuCourse *course = plan->course;
  for (guint i = 0; i < course->n_bounds; i++) {
    const CornuBound *bound = &course->bounds[i];
    CornuRange range = course->stretches[state->stretch].ranges[i];
    double amount = cornu_state_bound_amount(state, course, bound);
    double share = amount / (amount > 0 ? range.upper : range.lower) -
                   fmax(plan->audit->peaks[bound->limit][bound->component].usage, 1);
    excess = cornu_excess_max(excess, (CornuExcess){share, bound->limit, state->t});
  }
  return excess;
}
