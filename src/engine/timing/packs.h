/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Motion and bounded quantities at four places at once, with the same results as one by one. */
#pragma once

#include "engine/course/batch.h"
#include "engine/timing/run.h"

/* As cornu_segment_eval(). */
static inline void cornu_segment_eval_pack(const CornuSegment *segment, const CornuLanes *tau, CornuJetLanes *motion) {
  CornuLanes p = CORNU_LANES_OF(segment->c[segment->n_terms - 1]), d1 = {0}, d2 = {0}, d3 = {0};
  for (int k = (int)segment->n_terms - 2; k >= 0; k--) {
    d3 = d3 * *tau + d2;
    d2 = d2 * *tau + d1;
    d1 = d1 * *tau + p;
    p = p * *tau + segment->c[k];
  }
  *motion = (CornuJetLanes){p, d1, 2 * d2, 6 * d3};
}

/* As cornu_bound_amount(). */
static inline void cornu_bound_amounts(const CornuCourse *course, const CornuBound *bound,
                                       const CornuJetLanes *channels, const CornuJetLanes *motion,
                                       CornuLanes *amounts) {
  const CornuJetLanes *q = &channels[bound->channel];
  CornuLanes speed = motion->d1;
  if (bound->order == 0)
    *amounts = q->value;
  else if (bound->order == 1)
    *amounts = q->d1 * speed;
  else if (bound->order == 3)
    *amounts = (q->d3 * speed * speed + 3 * q->d2 * motion->d2) * speed + q->d1 * motion->d3;
  else if (course->channels[bound->channel].is_load)
    *amounts = q->value + q->d2 * speed * speed + q->d1 * motion->d2;
  else
    *amounts = q->d2 * speed * speed + q->d1 * motion->d2;
}
