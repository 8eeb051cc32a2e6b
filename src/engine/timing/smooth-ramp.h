/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How long a change of speed with a fixed shape must take to stay inside an envelope. A scan asks this dozens of
 * times of each envelope, so they are kept in a table that works on four bounds at once. */
#pragma once

#include "engine/timing/envelope.h"

typedef struct {
  double acceleration; /* in units of Δv/T */
  double jerk;         /* in units of Δv/T² */
} CornuRampPeaks;

typedef struct {
  const CornuCourse *course;
  guint n_acceleration_packs, n_packs; /* in each row */
  GArray *packs;
} CornuRampTable;

CornuRampTable cornu_ramp_table_new(const CornuCourse *course);
void cornu_ramp_table_clear(CornuRampTable *table);

/* Adds a row. */
void cornu_ramp_table_append(CornuRampTable *table, const CornuDemand *envelope);

/* The least time between two speeds that differ; infinite when the higher leaves no room. */
double cornu_ramp_table_duration(const CornuRampTable *table, guint row, CornuRampPeaks peaks, double from, double to);
