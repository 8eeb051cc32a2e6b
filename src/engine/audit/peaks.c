/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each smooth span is sampled five times. The Bézier control points of the quartic through the samples, widened by
 * an estimate of that quartic's error, bound the quantity; the span is halved while that bound is above the highest
 * sample so far. */
#include "engine/audit/peaks.h"

#include "engine/audit/jumps.h"
#include "engine/timing/packs.h"

/* Peaks are found to this relative precision, or to this share of their limit if that is more. */
#define PEAK_PRECISION 2e-6
#define LIMIT_PRECISION 1e-9
#define MAX_DEPTH 12

/* The share of a limit from which it is said to hold the vehicle back. */
#define BINDING_USAGE 0.9

/* A number for each bound, to be read singly or four at once. */
typedef union {
  double of[CORNU_MAX_BOUNDS];
  CornuLanes packs[CORNU_MAX_BOUNDS / CORNU_LANES];
} PerBound;

G_STATIC_ASSERT(CORNU_MAX_BOUNDS % CORNU_LANES == 0 && CORNU_SPAN_SAMPLES == 1 + CORNU_LANES);

typedef struct {
  double tau;
  PerBound amounts; /* 0 in the lanes after the last bound */
} Sample;

/* Four instants of a span. */
typedef struct {
  CornuLanes tau;
  CornuJetLanes motion;
} Instants;

/* On one side of zero, the sizes that amounts must pass; infinite where that side has no limit. */
typedef struct {
  PerBound to_record; /* to be a new peak, in size or in usage */
  PerBound to_search; /* to be one by more than the precision */
  PerBound per_limit; /* one over the limit, where that can hold the vehicle back; otherwise 0 */
} Bars;

typedef struct {
  CornuPeakSearch *search;
  const CornuWalk *walk;
  const CornuRange *ranges;
  double origin; /* the time at which the segment starts */
  guint n_packs;
  Bars above, below;
} Span;

static inline double usage_of(double amount, CornuRange range) {
  return amount / (amount > 0 ? range.upper : range.lower);
}

static inline void set_bar(Bars *bars, guint bound, const CornuPeak *peak, double limit) {
  double bar = limit < INFINITY ? MIN(peak->peak, peak->usage * limit) : INFINITY;
  bars->to_record.of[bound] = bar;
  bars->to_search.of[bound] = bar * (1 + PEAK_PRECISION) + LIMIT_PRECISION * limit;
}

static CornuRange range_of(const Span *span, guint bound) {
  return bound < span->search->course->n_bounds ? span->ranges[bound] : (CornuRange){-INFINITY, INFINITY};
}

static void set_bars(Span *span, guint bound) {
  const CornuPeak *peak = &span->search->peaks[bound];
  set_bar(&span->above, bound, peak, range_of(span, bound).upper);
  set_bar(&span->below, bound, peak, -range_of(span, bound).lower);
  span->search->has_excess |= peak->usage > 1 + CORNU_AUDIT_TOLERANCE;
}

static void use_ranges(Span *span, const CornuRange *ranges) {
  const CornuCourse *course = span->search->course;
  span->ranges = ranges;
  for (guint b = 0; b < span->n_packs * CORNU_LANES; b++) {
    gboolean can_bind = b < course->n_bounds && course->bounds[b].order > 0;
    set_bars(span, b);
    span->above.per_limit.of[b] = can_bind ? 1 / ranges[b].upper : 0;
    span->below.per_limit.of[b] = can_bind ? -1 / ranges[b].lower : 0;
  }
}

static void span_init(Span *span, CornuPeakSearch *search, const CornuRange *ranges) {
  span->search = search;
  span->n_packs = (search->course->n_bounds + CORNU_LANES - 1) / CORNU_LANES;
  use_ranges(span, ranges);
}

static inline void record_amount(Span *span, guint bound, double amount, double tau) {
  if (amount <= span->above.to_record.of[bound] && -amount <= span->below.to_record.of[bound])
    return;
  cornu_peak_record(&span->search->peaks[bound], amount, span->ranges[bound], span->origin + tau);
  set_bars(span, bound);
}

/* Fills in four samples, and records any new peak. */
CORNU_WIDE static void measure(Span *span, const CornuJetLanes *channels, const Instants *instants, Sample *samples) {
  const CornuCourse *course = span->search->course;
  const CornuJetLanes *motion = &instants->motion;
  for (int i = 0; i < CORNU_LANES; i++)
    samples[i].tau = instants->tau[i];
  for (guint p = 0; p < span->n_packs; p++) {
    CornuLanes by_bound[CORNU_LANES], by_sample[CORNU_LANES];
#pragma GCC unroll 4
    for (guint k = 0; k < CORNU_LANES; k++) {
      by_bound[k] = (CornuLanes){0};
      if (p * CORNU_LANES + k < course->n_bounds)
        cornu_bound_amounts(course, &course->bounds[p * CORNU_LANES + k], channels, motion, &by_bound[k]);
    }
    cornu_lanes_transpose(&by_bound[0], &by_bound[1], &by_bound[2], &by_bound[3], by_sample);
    CornuLaneMask record = {0};
#pragma GCC unroll 4
    for (int i = 0; i < CORNU_LANES; i++) {
      samples[i].amounts.packs[p] = by_sample[i];
      record |= ~((by_sample[i] <= span->above.to_record.packs[p]) & (-by_sample[i] <= span->below.to_record.packs[p]));
    }
    if (!cornu_lanes_any(&record))
      continue;
    for (guint b = p * CORNU_LANES; b < MIN((p + 1) * CORNU_LANES, course->n_bounds); b++)
      for (int i = 0; i < CORNU_LANES; i++)
        record_amount(span, b, samples[i].amounts.of[b], samples[i].tau);
  }
}

static void measure_one(Span *span, const CornuJet *channels, CornuJet motion, double tau, Sample *sample) {
  const CornuCourse *course = span->search->course;
  sample->tau = tau;
  sample->amounts.packs[MAX(span->n_packs, 1) - 1] = (CornuLanes){0};
  for (guint b = 0; b < course->n_bounds; b++) {
    sample->amounts.of[b] = cornu_bound_amount(course, &course->bounds[b], channels, motion);
    record_amount(span, b, sample->amounts.of[b], tau);
  }
}

/* Finds the motion at the instants of each of `count` spans in one stretch, and the channels there. */
CORNU_WIDE static void follow_spans(const CornuWalk *walks, guint count, Instants *instants,
                                    CornuChannelLanes *channels) {
  g_assert(count >= 1 && count <= CORNU_MAX_PACKS);
  const CornuCell *cell = &walks->run->cells[walks->cell];
  CornuLanes u[CORNU_MAX_PACKS];
  for (guint i = 0; i < count; i++) {
    cornu_segment_eval_pack(walks[i].segment, &instants[i].tau, &instants[i].motion);
    u[i] = instants[i].motion.value - cell->origin;
  }
  cornu_course_eval_packs(walks->run->course, cell->stretch, u, count, channels);
}

static void take_samples_between(Span *span, const Sample *const at[CORNU_SPAN_SAMPLES], Sample *samples) {
  Instants instants;
  CornuChannelLanes channels;
  for (int i = 0; i < CORNU_LANES; i++)
    instants.tau[i] = (at[i]->tau + at[i + 1]->tau) / 2;
  follow_spans(span->walk, 1, &instants, &channels);
  measure(span, channels, &instants, samples);
}

CORNU_WIDE static gboolean may_hide_peak(const Span *span, const Sample *const at[CORNU_SPAN_SAMPLES]) {
  CornuLaneMask may = {0};
  for (guint p = 0; p < span->n_packs; p++) {
    CornuLanes f0 = at[0]->amounts.packs[p], f1 = at[1]->amounts.packs[p], f2 = at[2]->amounts.packs[p],
               f3 = at[3]->amounts.packs[p], f4 = at[4]->amounts.packs[p];
    CornuLanes c1 = (-13 * f0 + 48 * f1 - 36 * f2 + 16 * f3 - 3 * f4) * (1.0 / 12);
    CornuLanes c2 = (13 * (f0 + f4) - 64 * (f1 + f3) + 120 * f2) * (1.0 / 18);
    CornuLanes c3 = (-13 * f4 + 48 * f3 - 36 * f2 + 16 * f1 - 3 * f0) * (1.0 / 12);
    CornuLanes error =
        0.25 * CORNU_LANES_ABS(f0 + f4 - 4 * (f1 + f3) + 6 * f2) + 0.01 * CORNU_LANES_ABS(f4 - f0 - 2 * (f3 - f1));
    CornuLanes above = span->above.to_search.packs[p], below = span->below.to_search.packs[p];
    may |= CORNU_LANES_MAX(CORNU_LANES_MAX(c1, c2), c3) + error > above;
    may |= error - CORNU_LANES_MIN(CORNU_LANES_MIN(c1, c2), c3) > below;
  }
  return cornu_lanes_any(&may);
}

static void note_excesses(const Span *span, const Sample *const at[CORNU_SPAN_SAMPLES]) {
  const CornuCourse *course = span->search->course;
  for (guint b = 0; b < course->n_bounds; b++) {
    for (int i = 0; span->search->peaks[b].usage > 1 + CORNU_AUDIT_TOLERANCE && i + 1 < CORNU_SPAN_SAMPLES; i++) {
      double first = usage_of(at[i]->amounts.of[b], span->ranges[b]) - 1 - CORNU_AUDIT_TOLERANCE;
      double second = usage_of(at[i + 1]->amounts.of[b], span->ranges[b]) - 1 - CORNU_AUDIT_TOLERANCE;
      if (!(first > 0 || second > 0))
        continue;
      double from = span->origin + at[i]->tau, to = span->origin + at[i + 1]->tau;
      double crossing = from + (to - from) * first / (first - second);
      cornu_span_log_add_excess(
          span->search->spans,
          (CornuLimitSpan){first > 0 ? from : crossing, second > 0 ? to : crossing, course->bounds[b].limit});
    }
  }
}

static void note_binding(const Span *span, const Sample *const at[CORNU_SPAN_SAMPLES]) {
  const CornuCourse *course = span->search->course;
  CornuLimitSpan binding = {span->origin + at[0]->tau, span->origin + at[4]->tau, -1};
  double most = BINDING_USAGE;
  for (guint b = 0; b < course->n_bounds; b++) {
    double amount = at[2]->amounts.of[b];
    double usage = MAX(amount * span->above.per_limit.of[b], -amount * span->below.per_limit.of[b]);
    if (usage > most * (1 + 1e-9)) {
      most = usage;
      binding.limit = course->bounds[b].limit;
    }
  }
  cornu_span_log_add_binding(span->search->spans, binding);
}

static void search_span(Span *span, const Sample *const at[CORNU_SPAN_SAMPLES], guint depth) {
  if (depth < MAX_DEPTH && may_hide_peak(span, at)) {
    Sample between[CORNU_LANES];
    take_samples_between(span, at, between);
    search_span(span, (const Sample *[]){at[0], &between[0], at[1], &between[1], at[2]}, depth + 1);
    search_span(span, (const Sample *[]){at[2], &between[2], at[3], &between[3], at[4]}, depth + 1);
  } else if (span->search->has_excess && span->search->spans != NULL) {
    note_excesses(span, at);
  }
}

/* Searches the walk's span from its first sample on, fills in the `rest`, and moves the search to its end. */
static void search_from(Span *span, const Sample *first, const Instants *instants, const CornuJetLanes *channels,
                        Sample rest[CORNU_LANES]) {
  CornuPeakSearch *search = span->search;
  const CornuWalk *walk = span->walk;
  measure(span, channels, instants, rest);
  search->run = walk->run;
  search->cell = walk->cell;
  search->time = span->origin + walk->to;
  search->motion = cornu_jet_lanes_get(&instants->motion, CORNU_LANES - 1);
  for (guint i = 0; i < search->course->n_bounded; i++) {
    guint channel = search->course->bounded[i];
    search->channels[channel] = cornu_jet_lanes_get(&channels[channel], CORNU_LANES - 1);
  }

  const Sample *const at[] = {first, &rest[0], &rest[1], &rest[2], &rest[3]};
  if (search->spans != NULL)
    note_binding(span, at);
  search_span(span, at, 0);
}

void cornu_peak_search_resume(CornuPeakSearch *search, const CornuRun *run, const CornuSegment *segment, double tau) {
  search->run = run;
  search->motion = cornu_segment_eval(segment, tau);
  search->cell = cornu_run_find_cell(run, search->motion.value - (tau > 0 ? cornu_run_grain(run) : 0));
  cornu_run_eval(run, search->cell, search->motion.value, search->channels);
}

static gboolean is_in_stretch(const CornuPeakSearch *search, const CornuWalk *walk) {
  return search->run == walk->run && walk->run->cells[search->cell].stretch == walk->run->cells[walk->cell].stretch;
}

/* Checks the joint with what went before, and takes the first sample of the walk's span. */
static void begin_afresh(Span *span, double move_start, Sample *first) {
  CornuPeakSearch *search = span->search;
  const CornuWalk *walk = span->walk;
  const CornuRun *run = walk->run;
  if (span->ranges != cornu_run_stretch(run, walk->cell)->ranges)
    use_ranges(span, cornu_run_stretch(run, walk->cell)->ranges);
  CornuJet fresh[CORNU_MAX_CHANNELS], motion = cornu_segment_eval(walk->segment, walk->from);
  const CornuJet *channels = search->channels;
  if (!is_in_stretch(search, walk)) {
    cornu_run_eval(run, walk->cell, motion.value, fresh);
    channels = fresh;
  }
  cornu_jumps_check_joint(search, walk, channels, motion, move_start);
  measure_one(span, channels, motion, walk->from, first);
}

/* Takes the walk's span and those that follow it in the same stretch, as many as are sampled together. */
static guint gather_spans(CornuWalk *walk, gboolean *has_span, CornuWalk *walks, Instants *instants) {
  const CornuCell *cells = walk->run->cells;
  guint count = 0;
  do {
    double middle = (walk->from + walk->to) / 2;
    instants[count].tau = (CornuLanes){(walk->from + middle) / 2, middle, (middle + walk->to) / 2, walk->to};
    walks[count++] = *walk;
    *has_span = cornu_walk_next(walk);
  } while (*has_span && count < CORNU_MAX_PACKS && cells[walk->cell].stretch == cells[walks->cell].stretch);
  return count;
}

void cornu_peak_search_add(CornuPeakSearch *search, CornuWalk walk, double start) {
  CornuWalk walks[CORNU_MAX_PACKS];
  Instants instants[CORNU_MAX_PACKS];
  CornuChannelLanes channels[CORNU_MAX_PACKS];
  Sample fresh, sets[2][CORNU_LANES];
  const Sample *first = NULL;
  Span span;
  span_init(&span, search, cornu_run_stretch(walk.run, walk.cell)->ranges);
  gboolean has_span = cornu_walk_next(&walk);
  for (guint n = 0; has_span;) {
    guint count = gather_spans(&walk, &has_span, walks, instants);
    follow_spans(walks, count, instants, channels);
    for (guint i = 0; i < count; i++, n++) {
      span.walk = &walks[i];
      span.origin = start + walks[i].segment->start;
      /* Within one segment and one stretch, a span begins with the last sample of the one before. */
      if (first == NULL || walks[i].from == 0 || !is_in_stretch(search, &walks[i])) {
        begin_afresh(&span, start, &fresh);
        first = &fresh;
      }
      search_from(&span, first, &instants[i], channels[i], sets[n % 2]);
      first = &sets[n % 2][CORNU_LANES - 1];
    }
  }
}

void cornu_peak_search_finish(CornuPeakSearch *search) {
  if (cornu_jumps_check_end(search) > 0)
    return;
  /* Holding still can take more torque than braking did. */
  Span span;
  Sample sample;
  span_init(&span, search, cornu_run_stretch(search->run, search->cell)->ranges);
  span.origin = search->time;
  measure_one(&span, search->channels, cornu_jet_constant(search->motion.value), 0, &sample);
}
