/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "render/samples.h"

/* About a sample for each pixel of a plot. */
#define EVEN_SAMPLES 800

/* Bounds the time and memory of a route of any length. */
#define MOST_BREAKS 40000

/* A step in a trace, as a share of its peak, below which it is rounding and no jump. */
#define LEAST_JUMP 1e-5

/* The same in the trace's own unit, for a trace that is zero throughout. */
#define NOISE 1e-10

typedef struct {
  double t;
  gboolean is_break;
} Instant;

typedef struct {
  CornuSamples *samples;
  const CornuPlan *plan;
  const CornuTrajectory *trajectory;
  GArray *traces;
  double *values, *integral_peaks; /* one for each trace */
  const CornuStretch *stretch;     /* of the last row */
} Sampler;

static int compare_instants(const void *a, const void *b) {
  const Instant *left = a, *right = b;
  return left->t != right->t ? (left->t > right->t) - (left->t < right->t) : right->is_break - left->is_break;
}

static void add_instant(GArray *instants, CornuInterval times, double t, gboolean is_break) {
  if (t >= times.min && t <= times.max)
    g_array_append_vals(instants, &(Instant){t, is_break}, 1);
}

static GArray *list_instants(const Sampler *sampler, const GArray *breaks, CornuInterval times) {
  GArray *instants = g_array_new(FALSE, FALSE, sizeof(Instant));
  const double *all = (const double *)breaks->data;
  guint first = cornu_count_below(all, breaks->len, times.min), end = cornu_count_below(all, breaks->len, times.max);
  guint stride = 1 + (end - first) / MOST_BREAKS;
  sampler->samples->thinned = stride > 1;
  for (guint i = first; i < end; i += stride)
    add_instant(instants, times, all[i], TRUE);
  for (guint i = 0; i < EVEN_SAMPLES; i++)
    add_instant(instants, times, times.min + (times.max - times.min) * i / EVEN_SAMPLES, FALSE);
  add_instant(instants, times, times.max, TRUE);
  for (guint limit = 0; sampler->trajectory == sampler->plan->trajectory && limit < CORNU_N_LIMITS; limit++)
    for (guint i = 0; i < CORNU_MAX_JOINTS; i++)
      if (sampler->plan->audit->peaks[limit][i].peak > 0)
        add_instant(instants, times, sampler->plan->audit->peaks[limit][i].at, TRUE);
  g_array_sort(instants, compare_instants);
  return instants;
}

static void note_limits(Sampler *sampler, guint index) {
  const CornuStretch *stretch = &sampler->plan->course->stretches[index], *last = sampler->stretch;
  if (last && last->ranges == stretch->ranges && last->reverse == stretch->reverse)
    return;
  sampler->stretch = stretch;
  for (guint i = 0; i < sampler->samples->n_traces; i++) {
    CornuSampledTrace *sampled = &sampler->samples->traces[i];
    CornuLimitStep step = {sampler->samples->count, cornu_trace_range(&sampled->trace, sampler->plan, index)};
    CornuRange before =
        last ? g_array_index(sampled->limits, CornuLimitStep, sampled->limits->len - 1).range : step.range;
    if (!last || before.lower != step.range.lower || before.upper != step.range.upper)
      g_array_append_val(sampled->limits, step);
  }
}

static gboolean repeats_last_row(const Sampler *sampler, double t) {
  const CornuSamples *samples = sampler->samples;
  if (samples->count == 0 || samples->t[samples->count - 1] != t)
    return FALSE;
  for (guint i = 0; i < samples->n_traces; i++) {
    double value = sampler->values[i];
    if (fabs(value - samples->traces[i].values[samples->count - 1]) > LEAST_JUMP * fabs(value) + NOISE)
      return FALSE;
  }
  return TRUE;
}

static void add_row(Sampler *sampler, double t, const CornuState *state) {
  CornuSamples *samples = sampler->samples;
  cornu_traces_eval(sampler->traces, sampler->plan, state, sampler->values);
  if (state->stretch == (guint)(sampler->stretch ? sampler->stretch - sampler->plan->course->stretches : -1) &&
      repeats_last_row(sampler, t))
    return;
  note_limits(sampler, state->stretch);
  guint row = samples->count++;
  samples->t[row] = t;
  samples->s[row] = row > 0 ? MAX(state->s, samples->s[row - 1]) : state->s;
  samples->x[row] = state->x;
  samples->y[row] = state->y;
  samples->heading[row] = state->heading;
  for (guint i = 0; i < samples->n_traces; i++) {
    samples->traces[i].values[row] = sampler->values[i];
    double integral = fabs(cornu_trace_integral(&samples->traces[i].trace, state));
    sampler->integral_peaks[i] = MAX(sampler->integral_peaks[i], integral);
  }
}

/* With no `before`, the motion begins here: from no acceleration, though perhaps not from rest. */
static void note_jumps(const Sampler *sampler, double t, const CornuState *before, const CornuState *after) {
  for (guint i = 0; i < sampler->samples->n_traces; i++) {
    CornuSampledTrace *sampled = &sampler->samples->traces[i];
    if (before == NULL && (sampled->trace.order < 3 || after->speed != 0))
      continue;
    double size =
        cornu_trace_integral(&sampled->trace, after) - (before ? cornu_trace_integral(&sampled->trace, before) : 0);
    if (fabs(size) > LEAST_JUMP * sampler->integral_peaks[i] + NOISE) {
      g_array_append_val(sampled->impulse_t, t);
      g_array_append_val(sampled->impulse_s, after->s);
      g_array_append_val(sampled->impulse_size, size);
    }
  }
}

/* Early in the motion the peak that they are measured against was not yet known. */
static void drop_rounding_jumps(CornuSampledTrace *sampled, double peak) {
  GArray *columns[] = {sampled->impulse_t, sampled->impulse_s, sampled->impulse_size};
  guint kept = 0;
  for (guint i = 0; i < sampled->impulse_size->len; i++) {
    if (fabs(g_array_index(sampled->impulse_size, double, i)) <= LEAST_JUMP * peak)
      continue;
    for (guint k = 0; k < G_N_ELEMENTS(columns); k++)
      g_array_index(columns[k], double, kept) = g_array_index(columns[k], double, i);
    kept++;
  }
  for (guint k = 0; k < G_N_ELEMENTS(columns); k++)
    g_array_set_size(columns[k], kept);
}

static void visit(Sampler *sampler, Instant instant) {
  CornuState before, after;
  gboolean has_before = instant.is_break && instant.t > 0;
  if (has_before) {
    cornu_trajectory_state_before(sampler->trajectory, instant.t, &before);
    add_row(sampler, instant.t, &before);
  }
  cornu_trajectory_state(sampler->trajectory, instant.t, &after);
  add_row(sampler, instant.t, &after);
  if (instant.is_break)
    note_jumps(sampler, instant.t, has_before ? &before : NULL, &after);
}

static GArray *numbers_new(void) {
  return g_array_new(FALSE, FALSE, sizeof(double));
}

static void allocate(CornuSamples *samples, const GArray *traces, guint rows) {
  double **columns[] = {&samples->t, &samples->s, &samples->x, &samples->y, &samples->heading};
  for (guint i = 0; i < G_N_ELEMENTS(columns); i++)
    *columns[i] = g_new(double, rows);
  samples->n_traces = traces->len;
  samples->traces = g_new(CornuSampledTrace, traces->len);
  for (guint i = 0; i < traces->len; i++)
    samples->traces[i] = (CornuSampledTrace){g_array_index(traces, CornuTrace, i),
                                             g_new(double, rows),
                                             g_array_new(FALSE, FALSE, sizeof(CornuLimitStep)),
                                             numbers_new(),
                                             numbers_new(),
                                             numbers_new()};
  samples->speed = samples->traces[0].values;
}

CornuSamples *cornu_samples_new(const CornuPlan *plan, const CornuTrajectory *trajectory, const GArray *breaks,
                                CornuInterval times) {
  g_autoptr(GArray) traces = cornu_traces_list(plan);
  g_autofree double *values = g_new(double, traces->len), *peaks = g_new0(double, traces->len);
  Sampler sampler = {g_new0(CornuSamples, 1), plan, trajectory, traces, values, peaks};
  times = (CornuInterval){CLAMP(times.min, 0, trajectory->duration), CLAMP(times.max, 0, trajectory->duration)};
  g_autoptr(GArray) instants = list_instants(&sampler, breaks, times);
  allocate(sampler.samples, traces, 2 * instants->len);
  for (guint i = 0; i < instants->len; i++)
    if (i == 0 || g_array_index(instants, Instant, i).t > g_array_index(instants, Instant, i - 1).t)
      visit(&sampler, g_array_index(instants, Instant, i));
  for (guint i = 0; i < traces->len; i++)
    drop_rounding_jumps(&sampler.samples->traces[i], peaks[i]);
  return sampler.samples;
}

void cornu_samples_free(CornuSamples *samples) {
  for (guint i = 0; i < samples->n_traces; i++) {
    g_free(samples->traces[i].values);
    g_array_unref(samples->traces[i].limits);
    g_array_unref(samples->traces[i].impulse_t);
    g_array_unref(samples->traces[i].impulse_s);
    g_array_unref(samples->traces[i].impulse_size);
  }
  g_free(samples->traces);
  g_free(samples->t);
  g_free(samples->s);
  g_free(samples->x);
  g_free(samples->y);
  g_free(samples->heading);
  g_free(samples);
}

double cornu_samples_distance_at(const CornuSamples *samples, double t) {
  CornuSeries distance = {samples->t, samples->s, samples->count};
  return cornu_series_value_at(distance, CLAMP(t, samples->t[0], samples->t[samples->count - 1]));
}
