/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/timing/step.h"

#include "engine/course/batch.h"
#include "engine/math/lanes.h"

/* Stands for no cap on b, while keeping the arithmetic finite. */
#define NO_CAP 1e100

G_STATIC_ASSERT(CORNU_STEP_SAMPLES == CORNU_LANES);

/* entry·b₀ + exit·b₁ ≤ room, with a lane for each control point. */
typedef struct {
  CornuLanes entry, exit, room;
} RowPack;

/* A lane that holds no line has an infinite offset. */
typedef struct {
  CornuLanes offset, slope;
} LinePack;

typedef struct {
  LinePack on_exit[CORNU_MAX_BOUNDS], on_entry[CORNU_MAX_BOUNDS];
  RowPack shared[CORNU_MAX_BOUNDS]; /* those in which both ends compete for the room */
  guint n_lines, n_shared;
  double entry, exit;
} Rows;

/* Turns four evenly spaced values into the control points of the cubic through them. */
static inline void to_control_points(CornuLanes *values) {
  CornuLanes f = *values;
  *values = (f[0] * (CornuLanes){1, -5.0 / 6, 2.0 / 6, 0} + f[1] * (CornuLanes){0, 3, -1.5, 0}) +
            (f[2] * (CornuLanes){0, -1.5, 3, 0} + f[3] * (CornuLanes){0, 2.0 / 6, -5.0 / 6, 1});
}

/* The coefficients of by_b·b + by_slope·(b₁ − b₀). */
static inline void weigh_ends(RowPack *pack, const CornuLanes *by_b, const CornuLanes *by_slope) {
  pack->entry = *by_b * (CornuLanes){1, 2 / 3.0, 1 / 3.0, 0} - *by_slope;
  pack->exit = *by_b * (CornuLanes){0, 1 / 3.0, 2 / 3.0, 1} + *by_slope;
  CornuLaneMask varies = (*by_b != (*by_b)[0]) | (*by_slope != (*by_slope)[0]);
  /* With constant coefficients the amount is linear over the step, and the values are the control points. */
  if (cornu_lanes_any(&varies)) {
    to_control_points(&pack->entry);
    to_control_points(&pack->exit);
  }
}

/* Keeps by_b·b within the room. A coefficient falls below zero only where by_b nearly vanishes. */
static inline void add_cap(Rows *rows, const CornuLanes *by_b, double room) {
  RowPack *pack = &rows->shared[rows->n_shared++];
  weigh_ends(pack, by_b, &(CornuLanes){0});
  pack->entry = CORNU_LANES_MAX(pack->entry, CORNU_LANES_OF(0));
  pack->exit = CORNU_LANES_MAX(pack->exit, CORNU_LANES_OF(0));
  pack->room = CORNU_LANES_OF(room);
  if (rows->entry * (*by_b)[0] > room)
    rows->entry = room / (*by_b)[0];
  if (rows->exit * (*by_b)[3] > room)
    rows->exit = room / (*by_b)[3];
}

/* Takes the given lanes of a pack that has no coefficient below zero. */
static inline void add_shared(Rows *rows, const RowPack *sizes, const CornuLaneMask *lanes) {
  RowPack *pack = &rows->shared[rows->n_shared++];
  *pack = *sizes;
  for (int i = 0; i < CORNU_LANES; i++) {
    if (!(*lanes)[i])
      pack->room[i] = INFINITY;
    else if (pack->exit[i] == 0)
      rows->entry = MIN(rows->entry, pack->room[i] / pack->entry[i]);
    else if (pack->entry[i] == 0)
      rows->exit = MIN(rows->exit, pack->room[i] / pack->exit[i]);
  }
}

/* Keeps rest + by_b·b + by_slope·(b₁ − b₀) within the range; `rest` holds control points. Where the ends have
 * coefficients of opposite signs, one side of the range is a line on the exit and the other a line on the entry. */
static inline void add_range(Rows *rows, CornuRange range, const CornuLanes *rest, const CornuLanes *by_b,
                             const CornuLanes *by_slope) {
  RowPack pack;
  weigh_ends(&pack, by_b, by_slope);
  CornuLanes above = CORNU_LANES_MAX(range.upper - *rest, CORNU_LANES_OF(DBL_EPSILON * range.upper));
  CornuLanes below = CORNU_LANES_MAX(*rest - range.lower, CORNU_LANES_OF(-DBL_EPSILON * range.lower));
  CornuLanes entry = CORNU_LANES_ABS(pack.entry), exit = CORNU_LANES_ABS(pack.exit);
  CornuLanes zero = {0}, endless = CORNU_LANES_OF(INFINITY);
  CornuLaneMask opposed = pack.entry * pack.exit<0, rising = pack.exit> 0, others = ~opposed;
  rows->on_exit[rows->n_lines] =
      (LinePack){CORNU_LANES_PICK(opposed, CORNU_LANES_PICK(rising, above, below) / exit, endless),
                 CORNU_LANES_PICK(opposed, entry / exit, zero)};
  rows->on_entry[rows->n_lines++] =
      (LinePack){CORNU_LANES_PICK(opposed, CORNU_LANES_PICK(rising, below, above) / entry, endless),
                 CORNU_LANES_PICK(opposed, exit / entry, zero)};
  if (cornu_lanes_any(&others))
    add_shared(rows, &(RowPack){entry, exit, CORNU_LANES_PICK(pack.entry + pack.exit > 0, above, below)}, &others);
}

#define SAMPLES_OF(samples, channel, member)                                                                           \
  ((CornuLanes){(samples)->at[0][channel].member, (samples)->at[1][channel].member, (samples)->at[2][channel].member,  \
                (samples)->at[3][channel].member})

static void collect_rows(Rows *rows, const CornuStep *step, const CornuRun *run, const CornuStepSamples *samples,
                         gboolean cap_by_jerk) {
  const CornuCourse *course = run->course;
  double per_slope = 0.5 / (step->to - step->from);
  for (guint b = 0; b < course->n_bounds; b++) {
    guint order = course->bounds[b].order, channel = course->bounds[b].channel;
    CornuRange range = cornu_run_range(run, step->cell, b);
    double size = MIN(range.upper, -range.lower);
    if (size == INFINITY)
      continue;
    if (order == 1) {
      CornuLanes by_b = SAMPLES_OF(samples, channel, d1) * SAMPLES_OF(samples, channel, d1);
      add_cap(rows, &by_b, size * size);
    } else if (order == 2) {
      CornuLanes rest = {0}, by_b = SAMPLES_OF(samples, channel, d2);
      CornuLanes by_slope = SAMPLES_OF(samples, channel, d1) * per_slope;
      if (course->channels[channel].is_load) {
        rest = SAMPLES_OF(samples, channel, value);
        to_control_points(&rest);
      }
      add_range(rows, range, &rest, &by_b, &by_slope);
    } else if (order == 3 && cap_by_jerk) {
      CornuLanes by_b = SAMPLES_OF(samples, channel, d3);
      for (int i = 0; i < CORNU_LANES; i++)
        by_b[i] = cbrt(by_b[i] * by_b[i]);
      add_cap(rows, &by_b, cbrt(size * size));
    }
  }
}

static inline double line_at(CornuStepLine line, double b) {
  return line.offset + line.slope * b;
}

/* The lowest at `b` of the lines and of the level line at `cap`. */
static inline CornuStepLine lowest_line(const LinePack *packs, guint count, double cap, double b) {
  CornuLanes least = CORNU_LANES_OF(cap);
  LinePack lowest = {least};
  for (guint i = 0; i < count; i++) {
    CornuLanes value = packs[i].offset + packs[i].slope * b;
    CornuLaneMask lower = value < least;
    least = CORNU_LANES_PICK(lower, value, least);
    lowest.offset = CORNU_LANES_PICK(lower, packs[i].offset, lowest.offset);
    lowest.slope = CORNU_LANES_PICK(lower, packs[i].slope, lowest.slope);
  }
  int first = least[1] < least[0], second = 2 + (least[3] < least[2]);
  int lane = MIN(least[2], least[3]) < MIN(least[0], least[1]) ? second : first;
  return (CornuStepLine){lowest.offset[lane], lowest.slope[lane]};
}

/* Lowers both caps to the greatest pair that the lines allow. Going round from the exit to the entry and back is
 * concave and piecewise linear, so Newton's method from above ends on the fixed point. */
static void settle_caps(Rows *rows) {
  double exit = rows->exit;
  CornuStepLine back = lowest_line(rows->on_entry, rows->n_lines, rows->entry, exit);
  for (guint i = 0; i <= 2 * CORNU_LANES * rows->n_lines; i++) {
    CornuStepLine forth = lowest_line(rows->on_exit, rows->n_lines, exit, line_at(back, exit));
    double next = line_at(forth, back.offset) / (1 - forth.slope * back.slope);
    if (!(next >= 0 && next < exit))
      break;
    exit = next;
    back = lowest_line(rows->on_entry, rows->n_lines, rows->entry, exit);
  }
  rows->entry = line_at(back, exit);
  rows->exit = exit;
}

/* Scaling the pair keeps it within the lines, since they leave room at rest. */
static void divide_shared_rows(Rows *rows) {
  CornuLanes scales = CORNU_LANES_OF(1);
  for (guint i = 0; i < rows->n_shared; i++) {
    const RowPack *pack = &rows->shared[i];
    CornuLanes scale = pack->room / (pack->entry * rows->entry + pack->exit * rows->exit);
    scales = CORNU_LANES_PICK(scale < scales, scale, scales);
  }
  double scale = cornu_lanes_least(&scales);
  rows->entry *= scale;
  rows->exit *= scale;
}

/* Copies out the lines that can be the lowest for some b up to `reach`, and counts them. */
static guint prune_lines(const LinePack *packs, guint count, double cap, double reach, CornuStepLine *kept) {
  CornuStepLine first = lowest_line(packs, count, cap, 0), last = lowest_line(packs, count, cap, reach);
  double crossing = first.slope > last.slope ? (last.offset - first.offset) / (first.slope - last.slope) : 0;
  double level = line_at(first, crossing);
  guint n_kept = 0;
  for (guint i = 0; i < count; i++) {
    const LinePack *pack = &packs[i];
    CornuLaneMask lower =
        (pack->offset + pack->slope * crossing < level) & (pack->slope != first.slope) & (pack->slope != last.slope);
    if (!cornu_lanes_any(&lower))
      continue;
    for (int lane = 0; lane < CORNU_LANES; lane++)
      if (lower[lane])
        kept[n_kept++] = (CornuStepLine){pack->offset[lane], pack->slope[lane]};
  }
  if (first.slope > 0)
    kept[n_kept++] = first;
  if (last.slope > 0 && last.slope != first.slope)
    kept[n_kept++] = last;
  return n_kept;
}

CORNU_WIDE void cornu_step_constrain(CornuStep *step, const CornuRun *run, const CornuStepSamples *samples,
                                     gboolean cap_by_jerk, GArray *pool) {
  Rows rows;
  rows.n_lines = rows.n_shared = 0;
  rows.entry = rows.exit = NO_CAP;
  collect_rows(&rows, step, run, samples, cap_by_jerk);
  settle_caps(&rows);
  divide_shared_rows(&rows);

  CornuStepLine kept[2 * CORNU_LANES * CORNU_MAX_BOUNDS];
  step->entry = rows.entry;
  step->exit = rows.exit;
  step->first_line = pool->len;
  step->n_exit_lines = prune_lines(rows.on_exit, rows.n_lines, rows.exit, rows.entry, kept);
  step->n_entry_lines = prune_lines(rows.on_entry, rows.n_lines, rows.entry, rows.exit, kept + step->n_exit_lines);
  g_array_append_vals(pool, kept, step->n_exit_lines + step->n_entry_lines);
}

void cornu_steps_append(GArray *steps, GArray *pool, const CornuRun *run, guint cell, double from, double to,
                        guint count, gboolean cap_by_jerk) {
  const CornuCell *place = &run->cells[cell];
  /* The two inner samples and the last of this step, and of the one before. */
  CornuChannels sets[2][CORNU_STEP_SAMPLES - 1];
  CornuStep step = {.to = from, .cell = cell};
  cornu_run_eval(run, cell, from, sets[1][2]);
  CornuStepSamples samples = {{sets[1][2], sets[1][2], sets[1][2], sets[1][2]}};
  for (guint i = 0; i < count; i++) {
    step.from = step.to;
    step.to = i + 1 == count ? to : from + (to - from) * (i + 1) / count;
    if (!place->uniform) {
      double third = (step.to - step.from) / 3, u[] = {step.from + third, step.to - third, step.to};
      CornuChannels *set = sets[i % 2];
      cornu_course_eval_batch(run->course, place->stretch, place->origin, u, G_N_ELEMENTS(u), set);
      samples = (CornuStepSamples){{samples.at[3], set[0], set[1], set[2]}};
    }
    cornu_step_constrain(&step, run, &samples, cap_by_jerk, pool);
    g_array_append_val(steps, step);
  }
}

static inline double greatest(const GArray *pool, guint first, guint count, double cap, double other) {
  for (guint i = first; i < first + count; i++)
    cap = MIN(cap, line_at(g_array_index(pool, CornuStepLine, i), other));
  return cap;
}

void cornu_steps_brake(const GArray *steps, const GArray *pool, double end, double *b) {
  b[steps->len] = end;
  for (guint i = steps->len; i-- > 0;) {
    const CornuStep *step = &g_array_index(steps, CornuStep, i);
    b[i + 1] = MIN(b[i + 1], step->exit);
    b[i] = greatest(pool, step->first_line + step->n_exit_lines, step->n_entry_lines, step->entry, b[i + 1]);
  }
}

void cornu_steps_accelerate(const GArray *steps, const GArray *pool, double start, double *b) {
  b[0] = MIN(b[0], start);
  for (guint i = 0; i < steps->len; i++) {
    const CornuStep *step = &g_array_index(steps, CornuStep, i);
    b[i + 1] = greatest(pool, step->first_line, step->n_exit_lines, b[i + 1], b[i]);
  }
}

double cornu_step_least_exit(const CornuStep *step, const GArray *pool, double entry) {
  double least = -INFINITY;
  for (guint i = 0; i < step->n_entry_lines; i++) {
    CornuStepLine line = g_array_index(pool, CornuStepLine, step->first_line + step->n_exit_lines + i);
    least = MAX(least, (entry - line.offset) / line.slope);
  }
  return least;
}
