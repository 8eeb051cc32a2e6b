/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/timing/step.h"

/* Stands for no cap on b, while keeping the arithmetic finite. */
#define NO_CAP 1e100
#define MAX_ROWS (2 * CORNU_STEP_SAMPLES * CORNU_MAX_BOUNDS)

/* entry·b₀ + exit·b₁ ≤ room */
typedef struct {
  double entry, exit, room;
} Row;

typedef struct {
  CornuStepLine on_exit[MAX_ROWS], on_entry[MAX_ROWS];
  Row shared[MAX_ROWS]; /* those in which both ends compete for the room */
  guint n_on_exit, n_on_entry, n_shared;
  double entry, exit;
} Rows;

static inline void add_row(Rows *rows, Row row) {
  if (row.exit > 0) {
    if (row.entry > 0)
      rows->shared[rows->n_shared++] = row;
    else if (row.entry == 0)
      rows->exit = MIN(rows->exit, row.room / row.exit);
    else
      rows->on_exit[rows->n_on_exit++] = (CornuStepLine){row.room / row.exit, -row.entry / row.exit};
  } else if (row.entry > 0) {
    if (row.exit == 0)
      rows->entry = MIN(rows->entry, row.room / row.entry);
    else
      rows->on_entry[rows->n_on_entry++] = (CornuStepLine){row.room / row.entry, -row.exit / row.entry};
  }
}

/* Turns four evenly spaced values into the control points of the cubic through them. */
static inline void to_control_points(double f[CORNU_STEP_SAMPLES]) {
  double second = (-5 * f[0] + 18 * f[1] - 9 * f[2] + 2 * f[3]) * (1.0 / 6);
  f[2] = (2 * f[0] - 9 * f[1] + 18 * f[2] - 5 * f[3]) * (1.0 / 6);
  f[1] = second;
}

/* Keeps rest + by_b·b + by_slope·(b₁ − b₀) within the range. */
static inline void add_bound(Rows *rows, CornuRange range, double rest[4], const double by_b[4],
                             const double by_slope[4]) {
  gboolean constant = TRUE;
  double entry[4], exit[4];
  for (int i = 0; i < 4; i++) {
    entry[i] = by_b[i] * ((3 - i) / 3.0) - by_slope[i];
    exit[i] = by_b[i] * (i / 3.0) + by_slope[i];
    constant &= by_b[i] == by_b[0] && by_slope[i] == by_slope[0] && rest[i] == rest[0];
  }
  if (!constant) {
    to_control_points(entry);
    to_control_points(exit);
    to_control_points(rest);
  }
  /* With constant coefficients the amount is linear over the step, so its ends are enough. */
  for (int i = 0; i < 4; i += constant ? 3 : 1) {
    if (range.upper < INFINITY)
      add_row(rows, (Row){entry[i], exit[i], MAX(range.upper - rest[i], DBL_EPSILON * range.upper)});
    if (range.lower > -INFINITY)
      add_row(rows, (Row){-entry[i], -exit[i], MAX(rest[i] - range.lower, -DBL_EPSILON * range.lower)});
  }
}

static void collect_rows(Rows *rows, const CornuStep *step, const CornuRun *run, const CornuStepSamples *samples,
                         gboolean cap_by_jerk) {
  const CornuCourse *course = run->course;
  double per_slope = 0.5 / (step->to - step->from);
  for (guint b = 0; b < course->n_bounds; b++) {
    const CornuBound *bound = &course->bounds[b];
    CornuRange range = cornu_run_range(run, step->cell, b);
    double size = MIN(range.upper, -range.lower);
    if (size == INFINITY || bound->order == 0 || (bound->order == 3 && !cap_by_jerk))
      continue;
    double rest[4] = {0}, by_b[4], by_slope[4] = {0};
    for (int i = 0; i < 4; i++) {
      const CornuJet *q = &samples->at[i][bound->channel];
      if (bound->order == 2) {
        rest[i] = course->channels[bound->channel].is_load ? q->value : 0;
        by_b[i] = q->d2;
        by_slope[i] = q->d1 * per_slope;
      } else {
        by_b[i] = bound->order == 1 ? q->d1 * q->d1 : cbrt(q->d3 * q->d3);
      }
    }
    if (bound->order != 2)
      range = (CornuRange){-INFINITY, bound->order == 1 ? size * size : cbrt(size * size)};
    add_bound(rows, range, rest, by_b, by_slope);
  }
}

static inline double line_at(CornuStepLine line, double b) {
  return line.offset + line.slope * b;
}

/* The lowest at `b` of the lines and of the level line at `cap`. */
static inline CornuStepLine lowest_line(const CornuStepLine *lines, guint count, double cap, double b) {
  CornuStepLine lowest = {cap, 0};
  for (guint i = 0; i < count; i++) {
    double value = line_at(lines[i], b);
    if (value < cap) {
      cap = value;
      lowest = lines[i];
    }
  }
  return lowest;
}

/* Lowers both caps to the greatest pair that the lines allow. Going round from the exit to the entry and back is
 * concave and piecewise linear, so Newton's method from above ends on the fixed point. */
static void settle_caps(Rows *rows) {
  double exit = rows->exit;
  for (guint i = 0; i <= rows->n_on_entry + rows->n_on_exit; i++) {
    CornuStepLine back = lowest_line(rows->on_entry, rows->n_on_entry, rows->entry, exit);
    CornuStepLine forth = lowest_line(rows->on_exit, rows->n_on_exit, exit, line_at(back, exit));
    double next = line_at(forth, back.offset) / (1 - forth.slope * back.slope);
    if (!(next >= 0 && next < exit))
      break;
    exit = next;
  }
  rows->entry = line_at(lowest_line(rows->on_entry, rows->n_on_entry, rows->entry, exit), exit);
  rows->exit = exit;
}

/* Scaling the pair keeps it within the lines, since they leave room at rest. */
static void divide_shared_rows(Rows *rows) {
  double scale = 1;
  for (guint i = 0; i < rows->n_shared; i++) {
    double used = rows->shared[i].entry * rows->entry + rows->shared[i].exit * rows->exit;
    if (used * scale > rows->shared[i].room)
      scale = rows->shared[i].room / used;
  }
  rows->entry *= scale;
  rows->exit *= scale;
}

/* Moves to the front the lines that can be the lowest for some b up to `reach`, and counts them. */
static guint prune_lines(CornuStepLine *lines, guint count, double cap, double reach) {
  CornuStepLine first = lowest_line(lines, count, cap, 0), last = lowest_line(lines, count, cap, reach);
  double crossing = first.slope > last.slope ? (last.offset - first.offset) / (first.slope - last.slope) : 0;
  double level = line_at(first, crossing);
  guint kept = 0;
  for (guint i = 0; i < count; i++)
    if (line_at(lines[i], crossing) < level && lines[i].slope != first.slope && lines[i].slope != last.slope)
      lines[kept++] = lines[i];
  if (first.slope > 0)
    lines[kept++] = first;
  if (last.slope > 0 && last.slope != first.slope)
    lines[kept++] = last;
  return kept;
}

void cornu_step_constrain(CornuStep *step, const CornuRun *run, const CornuStepSamples *samples, gboolean cap_by_jerk,
                          GArray *pool) {
  Rows rows;
  rows.n_on_exit = rows.n_on_entry = rows.n_shared = 0;
  rows.entry = rows.exit = NO_CAP;
  collect_rows(&rows, step, run, samples, cap_by_jerk);
  settle_caps(&rows);
  divide_shared_rows(&rows);

  step->entry = rows.entry;
  step->exit = rows.exit;
  step->first_line = pool->len;
  step->n_exit_lines = prune_lines(rows.on_exit, rows.n_on_exit, rows.exit, rows.entry);
  step->n_entry_lines = prune_lines(rows.on_entry, rows.n_on_entry, rows.entry, rows.exit);
  g_array_append_vals(pool, rows.on_exit, step->n_exit_lines);
  g_array_append_vals(pool, rows.on_entry, step->n_entry_lines);
}

void cornu_steps_append(GArray *steps, GArray *pool, const CornuRun *run, guint cell, double from, double to,
                        guint count, gboolean cap_by_jerk) {
  CornuJet ends[2][CORNU_MAX_CHANNELS], inner[2][CORNU_MAX_CHANNELS];
  CornuStep step = {.to = from, .cell = cell};
  cornu_run_eval(run, cell, from, ends[0]);
  for (guint i = 0; i < count; i++) {
    step.from = step.to;
    step.to = i + 1 == count ? to : from + (to - from) * (i + 1) / count;
    CornuStepSamples samples = {{ends[0], ends[0], ends[0], ends[0]}};
    if (!run->cells[cell].uniform) {
      double third = (step.to - step.from) / 3;
      cornu_run_eval(run, cell, step.from + third, inner[0]);
      cornu_run_eval(run, cell, step.to - third, inner[1]);
      cornu_run_eval(run, cell, step.to, ends[(i + 1) % 2]);
      samples = (CornuStepSamples){{ends[i % 2], inner[0], inner[1], ends[(i + 1) % 2]}};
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
