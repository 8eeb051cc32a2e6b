/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/audit/peaks.h"

static void merge_peak(CornuPeak *into, const CornuPeak *peak, double to_unit) {
  if (peak->peak * to_unit > into->peak) {
    into->peak = peak->peak * to_unit;
    into->at = peak->at;
  }
  if (peak->usage > into->usage) {
    into->usage = peak->usage;
    into->usage_at = peak->usage_at;
  }
}

CornuAudit *cornu_audit_new(const CornuTrajectory *trajectory) {
  CornuAudit *audit = g_new0(CornuAudit, 1);
  audit->binding = g_array_new(FALSE, FALSE, sizeof(CornuLimitSpan));
  audit->excesses = g_array_new(FALSE, FALSE, sizeof(CornuLimitSpan));

  CornuPeakSearch search = {.course = trajectory->course, .audit = audit};
  for (guint m = 0; m < trajectory->moves->len; m++) {
    const CornuMove *move = cornu_move_at(trajectory->moves, m);
    cornu_peak_search_add(&search, move->run, move->profile, move->start);
  }
  cornu_peak_search_finish(&search);

  for (guint b = 0; b < trajectory->course->n_bounds; b++) {
    const CornuBound *bound = &trajectory->course->bounds[b];
    double to_unit = cornu_limit_fields[bound->limit].unit == CORNU_UNIT_DEGREES ? cornu_degrees(1) : 1;
    merge_peak(&audit->peaks[bound->limit][bound->component], &search.peaks[b], to_unit);
    if (search.peaks[b].usage > 1 + CORNU_AUDIT_TOLERANCE)
      audit->broken |= CORNU_LIMIT_BIT(bound->limit);
  }
  return audit;
}

void cornu_audit_free(CornuAudit *audit) {
  g_array_unref(audit->binding);
  g_array_unref(audit->excesses);
  g_free(audit);
}

void cornu_audit_profile(const CornuRun *run, const GArray *profile, double usage[CORNU_MAX_BOUNDS]) {
  CornuPeakSearch search = {.course = run->course};
  /* A profile that joins the run on its way is taken to go on from its own first state. */
  const CornuSegment *first = cornu_profile_segment(profile, 0);
  if (first->c[0] > cornu_run_grain(run)) {
    search.run = run;
    search.cell = cornu_run_find_cell(run, first->c[0]);
    search.motion = cornu_segment_eval(first, 0);
    cornu_run_eval(run, search.cell, search.motion.value, search.channels);
  }
  cornu_peak_search_add(&search, run, profile, 0);
  cornu_peak_search_finish(&search);
  for (guint b = 0; b < run->course->n_bounds; b++)
    usage[b] = search.peaks[b].usage;
}
