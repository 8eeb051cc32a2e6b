/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/timing/envelope.h"

#include "engine/course/batch.h"
#include "engine/math/lanes.h"
#include "engine/parallel.h"

#define SAMPLES (1 + CORNU_BATCH)
#define CELLS_PER_BATCH 1024

/* A channel's value and derivatives over a cell, a lane for each. */
typedef struct {
  CornuLanes lower, upper;
} Extremes;

/* The highest of evenly spaced samples, or the top of the parabola there. */
static inline void find_top(const CornuLanes f[SAMPLES], CornuLanes *top) {
  CornuLanes first = CORNU_LANES_MAX(f[0], f[1]), last = CORNU_LANES_MAX(f[3], f[4]);
  CornuLaneMask central = f[2] > first;
  CornuLanes peak = CORNU_LANES_PICK(central, f[2], first), around[3];
  CornuLaneMask late = last > peak;
  peak = CORNU_LANES_PICK(late, last, peak);
#pragma GCC unroll 3
  for (int i = 0; i < 3; i++)
    around[i] = CORNU_LANES_PICK(late, f[i + 2], CORNU_LANES_PICK(central, f[i + 1], f[i]));
  CornuLanes slope = (around[2] - around[0]) / 2, bend = around[2] - 2 * around[1] + around[0];
  CornuLanes vertex = around[1] - slope * slope / (2 * bend);
  *top = CORNU_LANES_PICK((CORNU_LANES_ABS(slope) < -bend) & (vertex > peak), vertex, peak);
}

static inline void find_extremes(CornuJet channels[SAMPLES][CORNU_MAX_CHANNELS], guint channel, Extremes *extremes) {
  CornuLanes f[SAMPLES], negated[SAMPLES], top, depth;
#pragma GCC unroll 5
  for (int i = 0; i < SAMPLES; i++) {
    f[i] = CORNU_LANES_OF_JET(channels[i][channel]);
    negated[i] = -f[i];
  }
  find_top(f, &top);
  find_top(negated, &depth);
  /* The third differences tell what a parabola misses. */
  CornuLanes early = CORNU_LANES_ABS(f[3] - f[0] - 3 * (f[2] - f[1])),
             late = CORNU_LANES_ABS(f[4] - f[1] - 3 * (f[3] - f[2]));
  CornuLanes margin = 0.1 * CORNU_LANES_MAX(early, late);
  *extremes = (Extremes){-(depth + margin), top + margin};
}

static inline CornuRange range_of(const Extremes *extremes, guint order) {
  return (CornuRange){extremes->lower[order], extremes->upper[order]};
}

static CornuDemand acceleration_demand(CornuRange range, const Extremes *extremes, gboolean is_load) {
  CornuRange rest = is_load ? range_of(extremes, 0) : (CornuRange){0, 0};
  CornuRange d1 = range_of(extremes, 1), d2 = range_of(extremes, 2);
  double above = 1 / MAX(range.upper - rest.upper, DBL_EPSILON * range.upper);
  double below = -1 / MAX(rest.lower - range.lower, -DBL_EPSILON * range.lower);
  return (CornuDemand){
      .speeding = MAX(d1.upper * above, d1.lower * below),
      .braking = MAX(-d1.lower * above, -d1.upper * below),
      .by_speed = MAX(d2.upper * above, d2.lower * below),
  };
}

/* Leaves the channels at the cell's end in the last row, where the next cell of the stretch finds its start. */
CORNU_WIDE static void find_envelope(const CornuRun *run, guint cell, gboolean with_jerk, gboolean goes_on,
                                     CornuJet channels[SAMPLES][CORNU_MAX_CHANNELS], CornuDemand *envelope) {
  const CornuCourse *course = run->course;
  const CornuCell *place = &run->cells[cell];
  if (goes_on)
    memcpy(channels[0], channels[SAMPLES - 1], course->n_channels * sizeof(CornuJet));
  else
    cornu_run_eval(run, cell, place->from, channels[0]);
  if (!place->uniform) {
    double u[CORNU_BATCH];
    for (int i = 0; i < CORNU_BATCH; i++)
      u[i] = place->from + (place->to - place->from) * (i + 1) / CORNU_BATCH;
    cornu_course_eval_batch(course, place->stretch, place->origin, u, CORNU_BATCH, channels + 1);
  }

  Extremes extremes = {{0}};
  for (guint b = 0, channel = G_MAXUINT; b < course->n_bounds; b++) {
    const CornuBound *bound = &course->bounds[b];
    CornuRange range = cornu_run_range(run, cell, b);
    double size = MIN(range.upper, -range.lower);
    envelope[b] = (CornuDemand){0};
    if (size == INFINITY || bound->order == 0 || (bound->order == 3 && !with_jerk))
      continue;
    if (place->uniform)
      extremes.lower = extremes.upper = CORNU_LANES_OF_JET(channels[0][bound->channel]);
    else if (bound->channel != channel)
      find_extremes(channels, channel = bound->channel, &extremes);
    if (bound->order == 2) {
      envelope[b] = acceleration_demand(range, &extremes, course->channels[bound->channel].is_load);
      continue;
    }
    CornuLanes shares = CORNU_LANES_MAX(extremes.upper, -extremes.lower) / size;
    envelope[b] = bound->order == 1 ? (CornuDemand){.by_speed = shares[1]}
                                    : (CornuDemand){shares[1], shares[1], shares[3], 3 * shares[2]};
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
      allowed = allowance(CORNU_CROSS_SHARE * (1 - used * speed), demand->cross * speed);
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
