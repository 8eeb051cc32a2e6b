/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the bounds into the caps and lines of four steps at once. */
#pragma once

#include "engine/math/lanes.h"
#include "engine/timing/step.h"

typedef struct {
  CornuStep *steps[CORNU_LANES]; /* with their place and cell; a spare lane repeats the step before */
  /* For each step its channels, whose lanes are its start, its thirds and its end. */
  const CornuJetLanes *channels[CORNU_LANES];
} CornuStepPack;

/* Fills in the steps, appending their lines to `pool`. */
void cornu_step_pack_constrain(const CornuStepPack *pack, const CornuRun *run, gboolean cap_by_jerk, GArray *pool);
