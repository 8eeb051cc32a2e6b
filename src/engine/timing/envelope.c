/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/timing/envelope.h"

#include "engine/course/batch.h"
#include "engine/parallel.h"

#define SAMPLES (1 + CORNU_LANES)
#define PARTS_PER_BATCH 256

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

static inline void widen_extremes(const CornuLanes f[SAMPLES], Extremes *extremes) {
  CornuLanes negated[SAMPLES], top, depth;
#pragma GCC unroll 5
  for (int i = 0; i < SAMPLES; i++)
    negated[i] = -f[i];
  find_top(f, &top);
  find_top(negated, &depth);
  /* The third differences tell what a parabola misses. */
  CornuLanes early = CORNU_LANES_ABS(f[3] - f[0] - 3 * (f[2] - f[1])),
             late = CORNU_LANES_ABS(f[4] - f[1] - 3 * (f[3] - f[2]));
  CornuLanes margin = 0.1 * CORNU_LANES_MAX(early, late);
  extremes->lower = CORNU_LANES_MIN(extremes->lower, -(depth + margin));
  extremes->upper = CORNU_LANES_MAX(extremes->upper, top + margin);
}

static inline gboolean is_whole_stretch(const CornuRun *run, guint first, guint end) {
  double covered = run->cells[end - 1].to - run->cells[first].from;
  return covered >= cornu_run_stretch(run, first)->length - cornu_run_grain(run);
}

/* Those of each bounded channel, over the cells of one stretch from `first` up to `end`. Unless it `goes_on` from the
 * cell before, whose last samples are then in `edges`, it takes a further pack of samples for the start. */
static inline void sample_extremes(const CornuRun *run, guint first, guint end, gboolean goes_on, CornuLanes *edges,
                                   Extremes *extremes) {
  const CornuCourse *course = run->course;
  gboolean sweeps = end > first + 1 && is_whole_stretch(run, first, end);
  for (guint i = 0; i < course->n_bounded; i++)
    extremes[course->bounded[i]] = (Extremes){CORNU_LANES_OF(INFINITY), CORNU_LANES_OF(-INFINITY)};
  for (guint next = first; next < end; goes_on = TRUE) {
    const CornuCell *cell = &run->cells[next];
    CornuLanes u[CORNU_MAX_PACKS];
    CornuChannelLanes channels[CORNU_MAX_PACKS];
    guint n_packs = 0;
    if (!goes_on)
      u[n_packs++] = CORNU_LANES_OF(cell->from - cell->origin);
    for (; n_packs < CORNU_MAX_PACKS && next < end; next++, cell++)
      u[n_packs++] = cell->from + (cell->to - cell->from) * (CornuLanes){0.25, 0.5, 0.75, 1} - cell->origin;
    (sweeps ? cornu_course_sweep_packs : cornu_course_eval_packs)(course, run->cells[first].stretch, u, n_packs,
                                                                  channels);
    for (guint i = 0; i < course->n_bounded; i++) {
      guint channel = course->bounded[i];
      for (guint p = 0; p < n_packs; p++) {
        CornuLanes f[SAMPLES];
        cornu_jet_lanes_split(&channels[p][channel], f + 1);
        if (goes_on || p > 0) {
          f[0] = edges[channel];
          widen_extremes(f, &extremes[channel]);
        }
        edges[channel] = f[SAMPLES - 1];
      }
    }
  }
}

static inline void take_constants(const CornuRun *run, guint cell, Extremes *extremes) {
  CornuJet channels[CORNU_MAX_CHANNELS];
  cornu_run_eval(run, cell, run->cells[cell].from, channels);
  for (guint i = 0; i < run->course->n_bounded; i++) {
    guint channel = run->course->bounded[i];
    extremes[channel].lower = extremes[channel].upper = CORNU_LANES_OF_JET(channels[channel]);
  }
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

static inline CornuDemand find_demand(const CornuCourse *course, const CornuBound *bound, CornuRange range,
                                      const Extremes *extremes) {
  if (bound->order == 2)
    return acceleration_demand(range, extremes, course->channels[bound->channel].is_load);
  CornuLanes shares = CORNU_LANES_MAX(extremes->upper, -extremes->lower) / MIN(range.upper, -range.lower);
  return bound->order == 1 ? (CornuDemand){.by_speed = shares[1]}
                           : (CornuDemand){shares[1], shares[1], shares[3], 3 * shares[2]};
}

static gboolean is_constant(const CornuRun *run, guint first, guint end) {
  return end == first + 1 && run->cells[first].uniform;
}

CORNU_WIDE static void find_envelope(const CornuRun *run, guint first, guint end, gboolean with_jerk, gboolean goes_on,
                                     CornuLanes *edges, CornuDemand *envelope) {
  const CornuCourse *course = run->course;
  Extremes extremes[CORNU_MAX_CHANNELS];
  if (is_constant(run, first, end))
    take_constants(run, first, extremes);
  else
    sample_extremes(run, first, end, goes_on, edges, extremes);
  for (guint b = 0; b < course->n_bounds; b++) {
    const CornuBound *bound = &course->bounds[b];
    CornuRange range = cornu_run_range(run, first, b);
    gboolean applies = MIN(range.upper, -range.lower) < INFINITY && bound->order > 0 && (bound->order < 3 || with_jerk);
    envelope[b] = applies ? find_demand(course, bound, range, &extremes[bound->channel]) : (CornuDemand){0};
  }
}

void cornu_envelope_of_cell(const CornuRun *run, guint cell, gboolean with_jerk, CornuDemand *envelope) {
  CornuLanes edges[CORNU_MAX_CHANNELS];
  find_envelope(run, cell, cell + 1, with_jerk, FALSE, edges, envelope);
}

typedef struct {
  const CornuRun *run;
  const guint *starts;
  gboolean with_jerk;
  CornuDemand *envelopes;
} Batches;

static void find_batch(guint first, guint end, gpointer data) {
  const Batches *batches = data;
  const CornuRun *run = batches->run;
  CornuLanes edges[CORNU_MAX_CHANNELS];
  gboolean has_edges = FALSE;
  for (guint i = first; i < end; i++) {
    guint from = batches->starts ? batches->starts[i] : i, to = batches->starts ? batches->starts[i + 1] : i + 1;
    gboolean goes_on = has_edges && run->cells[from - 1].stretch == run->cells[from].stretch;
    find_envelope(run, from, to, batches->with_jerk, goes_on, edges,
                  &batches->envelopes[(gsize)i * run->course->n_bounds]);
    has_edges = !is_constant(run, from, to);
  }
}

void cornu_envelopes_find(const CornuRun *run, const guint *starts, guint count, gboolean with_jerk,
                          CornuDemand *envelopes) {
  cornu_parallel_for(count, PARTS_PER_BATCH, find_batch, &(Batches){run, starts, with_jerk, envelopes});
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
