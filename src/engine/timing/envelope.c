/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/timing/envelope.h"

#include "engine/parallel.h"

#define SAMPLES 5
#define CELLS_PER_BATCH 1024

/* Of the jerk that speed leaves, acceleration in a bend may take this share; the rest is for changing it. */
#define CROSS_SHARE 0.6

/* An upper bound on sign·f over evenly spaced samples: the top of the parabola at the highest, and a margin for
 * what a parabola misses. */
static double highest(const double f[SAMPLES], double sign) {
  int top = 0;
  for (int i = 1; i < SAMPLES; i++)
    if (sign * f[i] > sign * f[top])
      top = i;
  int m = CLAMP(top, 1, SAMPLES - 2);
  double slope = sign * (f[m + 1] - f[m - 1]) / 2, bend = sign * (f[m + 1] - 2 * f[m] + f[m - 1]);
  double peak = sign * f[top];
  if (bend < 0 && fabs(slope) < -bend)
    peak = MAX(peak, sign * f[m] - slope * slope / (2 * bend));
  double third = MAX(fabs(f[3] - f[0] - 3 * (f[2] - f[1])), fabs(f[4] - f[1] - 3 * (f[3] - f[2])));
  return peak + 0.1 * third;
}

static CornuRange extremes(const double f[SAMPLES]) {
  if (f[0] == f[1] && f[0] == f[2] && f[0] == f[4])
    return (CornuRange){f[0], f[0]};
  return (CornuRange){-highest(f, -1), highest(f, 1)};
}

static double magnitude(const double f[SAMPLES]) {
  CornuRange range = extremes(f);
  return MAX(range.upper, -range.lower);
}

static CornuDemand acceleration_demand(CornuRange range, double f[4][SAMPLES], gboolean is_load) {
  CornuRange rest = is_load ? extremes(f[0]) : (CornuRange){0, 0}, d1 = extremes(f[1]), d2 = extremes(f[2]);
  double above = 1 / MAX(range.upper - rest.upper, DBL_EPSILON * range.upper);
  double below = -1 / MAX(rest.lower - range.lower, -DBL_EPSILON * range.lower);
  return (CornuDemand){
      .speeding = MAX(d1.upper * above, d1.lower * below),
      .braking = MAX(-d1.lower * above, -d1.upper * below),
      .by_speed = MAX(d2.upper * above, d2.lower * below),
  };
}

/* Leaves the channels at the cell's end in the last row, where the next cell of the stretch finds its start. */
static void find_envelope(const CornuRun *run, guint cell, gboolean with_jerk, gboolean goes_on,
                          CornuJet channels[SAMPLES][CORNU_MAX_CHANNELS], CornuDemand *envelope) {
  const CornuCourse *course = run->course;
  const CornuCell *place = &run->cells[cell];
  if (goes_on)
    memcpy(channels[0], channels[SAMPLES - 1], course->n_channels * sizeof(CornuJet));
  for (int i = goes_on; i < (place->uniform ? 1 : SAMPLES); i++)
    cornu_run_eval(run, cell, place->from + (place->to - place->from) * i / (SAMPLES - 1), channels[i]);

  for (guint b = 0; b < course->n_bounds; b++) {
    const CornuBound *bound = &course->bounds[b];
    CornuRange range = cornu_run_range(run, cell, b);
    double size = MIN(range.upper, -range.lower), f[4][SAMPLES];
    envelope[b] = (CornuDemand){0};
    if (size == INFINITY || bound->order == 0 || (bound->order == 3 && !with_jerk))
      continue;
    for (int i = 0; i < SAMPLES; i++) {
      CornuJet q = channels[place->uniform ? 0 : i][bound->channel];
      f[0][i] = q.value;
      f[1][i] = q.d1;
      f[2][i] = q.d2;
      f[3][i] = q.d3;
    }
    if (bound->order == 1) {
      envelope[b].by_speed = magnitude(f[1]) / size;
    } else if (bound->order == 2) {
      envelope[b] = acceleration_demand(range, f, course->channels[bound->channel].is_load);
    } else {
      double direct = magnitude(f[1]) / size;
      envelope[b] = (CornuDemand){direct, direct, magnitude(f[3]) / size, 3 * magnitude(f[2]) / size};
    }
  }
}

void cornu_envelope_of_cell(const CornuRun *run, guint cell, gboolean with_jerk, CornuDemand *envelope) {
  CornuJet channels[SAMPLES][CORNU_MAX_CHANNELS];
  find_envelope(run, cell, with_jerk, FALSE, channels, envelope);
}

typedef struct {
  const CornuRun *run;
  guint first;
  gboolean with_jerk;
  CornuDemand *envelopes;
} Batches;

static void find_batch(guint first, guint end, gpointer data) {
  const Batches *batches = data;
  const CornuRun *run = batches->run;
  CornuJet channels[SAMPLES][CORNU_MAX_CHANNELS];
  for (guint i = first; i < end; i++) {
    const CornuCell *cell = &run->cells[batches->first + i];
    gboolean goes_on = i > first && cell[-1].stretch == cell->stretch && !cell[-1].uniform;
    find_envelope(run, batches->first + i, batches->with_jerk, goes_on, channels,
                  &batches->envelopes[(gsize)i * run->course->n_bounds]);
  }
}

CornuDemand *cornu_envelopes_new(const CornuRun *run, guint first, guint count, gboolean with_jerk) {
  Batches batches = {run, first, with_jerk, g_new(CornuDemand, (gsize)count * run->course->n_bounds)};
  cornu_parallel_for(count, CELLS_PER_BATCH, find_batch, &batches);
  return batches.envelopes;
}

void cornu_envelope_merge(const CornuRun *run, CornuDemand *envelope, const CornuDemand *other) {
  for (guint b = 0; b < run->course->n_bounds; b++) {
    envelope[b].speeding = MAX(envelope[b].speeding, other[b].speeding);
    envelope[b].braking = MAX(envelope[b].braking, other[b].braking);
    envelope[b].by_speed = MAX(envelope[b].by_speed, other[b].by_speed);
    envelope[b].cross = MAX(envelope[b].cross, other[b].cross);
  }
}

double cornu_envelope_speed(const CornuRun *run, const CornuDemand *envelope) {
  double worst[4] = {0};
  for (guint b = 0; b < run->course->n_bounds; b++) {
    guint order = run->course->bounds[b].order;
    worst[order] = MAX(worst[order], envelope[b].by_speed);
  }
  double pace = MAX(worst[1], sqrt(worst[2]));
  pace = worst[3] > pace * pace * pace ? cbrt(worst[3]) : pace;
  return pace > 0 ? 1 / pace : INFINITY;
}

/* The most of a quantity that fits into `room`, at `demand` per unit. */
static double allowance(double room, double demand) {
  return demand > 0 ? MAX(room, 0) / demand : INFINITY;
}

double cornu_envelope_acceleration(const CornuRun *run, const CornuDemand *envelope, double speed, gboolean braking) {
  double most = INFINITY;
  for (guint b = 0; b < run->course->n_bounds; b++) {
    const CornuDemand *demand = &envelope[b];
    double used = demand->by_speed * speed * speed, allowed = INFINITY;
    if (run->course->bounds[b].order == 2)
      allowed = allowance(1 - used, braking ? demand->braking : demand->speeding);
    else if (run->course->bounds[b].order == 3)
      allowed = allowance(CROSS_SHARE * (1 - used * speed), demand->cross * speed);
    most = MIN(most, allowed);
  }
  return most;
}

double cornu_envelope_jerk(const CornuRun *run, const CornuDemand *envelope, double speed, double acceleration) {
  double most = INFINITY;
  for (guint b = 0; b < run->course->n_bounds; b++) {
    const CornuDemand *demand = &envelope[b];
    if (run->course->bounds[b].order != 3)
      continue;
    double used = demand->by_speed * speed * speed * speed +
                  (demand->cross * speed > 0 ? demand->cross * speed * acceleration : 0);
    most = MIN(most, allowance(1 - used, demand->speeding));
  }
  return most;
}
