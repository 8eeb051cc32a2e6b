/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each smooth span is sampled five times. The Bézier control points of the quartic through the samples, widened by
 * an estimate of that quartic's error, bound the quantity; the span is halved while that bound is above the highest
 * sample so far. */
#include "engine/audit/peaks.h"

#include "engine/course/batch.h"
#include "engine/math/lanes.h"

/* Peaks are found to this relative precision, or to this share of their limit if that is more. */
#define PEAK_PRECISION 2e-6
#define LIMIT_PRECISION 1e-9
#define MAX_DEPTH 12

/* A jump counts when, spread over this share of the move's duration (or of 10 s), it would use the whole limit. */
#define JUMP_TIME_SHARE 1e-9
#define JUMP_TIME_CAP 10.0
#define JUMP_ROUNDING 1e-9
/* Between stretches, the rounding of map coordinates may leave a jump that is this many times as large. */
#define GEOMETRY_ALLOWANCE 1e4

/* The share of a limit from which it is said to hold the vehicle back. */
#define BINDING_USAGE 0.9

/* A number for each bound, to be read singly or four at once. */
typedef union {
  double of[CORNU_MAX_BOUNDS];
  CornuLanes packs[CORNU_MAX_BOUNDS / CORNU_LANES];
} PerBound;

G_STATIC_ASSERT(CORNU_MAX_BOUNDS % CORNU_LANES == 0 && CORNU_SPAN_SAMPLES == 1 + CORNU_BATCH);

typedef struct {
  double tau;
  PerBound amounts; /* 0 in the lanes after the last bound */
} Sample;

/* On one side of zero, the sizes that amounts must pass; infinite where that side has no limit. */
typedef struct {
  PerBound to_record; /* to be a new peak, in size or in usage */
  PerBound to_search; /* to be one by more than the precision */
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

static inline void record(CornuPeak *peak, double amount, CornuRange range, double time) {
  double limit = amount < 0 ? -range.lower : range.upper, size = isnan(amount) ? INFINITY : fabs(amount);
  if (limit == INFINITY)
    return;
  /* Of peaks that are equal but for rounding, the first gives the time. */
  if (size > peak->peak) {
    peak->at = size > peak->peak * (1 + 1e-9) ? time : peak->at;
    peak->peak = size;
  }
  if (size > peak->usage * limit) {
    peak->usage_at = size > peak->usage * limit * (1 + 1e-9) ? time : peak->usage_at;
    peak->usage = size / limit;
  }
}

static inline void set_bar(Bars *bars, guint bound, const CornuPeak *peak, double limit) {
  double bar = limit < INFINITY ? MIN(peak->peak, peak->usage * limit) : INFINITY;
  bars->to_record.of[bound] = bar;
  bars->to_search.of[bound] = bar * (1 + PEAK_PRECISION) + LIMIT_PRECISION * limit;
}

static void set_bars(Span *span, guint bound) {
  CornuRange range = bound < span->search->course->n_bounds ? span->ranges[bound] : (CornuRange){-INFINITY, INFINITY};
  set_bar(&span->above, bound, &span->search->peaks[bound], range.upper);
  set_bar(&span->below, bound, &span->search->peaks[bound], -range.lower);
}

static void use_ranges(Span *span, const CornuRange *ranges) {
  span->ranges = ranges;
  for (guint b = 0; b < span->n_packs * CORNU_LANES; b++)
    set_bars(span, b);
}

static void span_init(Span *span, CornuPeakSearch *search, const CornuWalk *walk, const CornuRange *ranges) {
  span->search = search;
  span->walk = walk;
  span->n_packs = (search->course->n_bounds + CORNU_LANES - 1) / CORNU_LANES;
  use_ranges(span, ranges);
}

CORNU_WIDE static void measure(Span *span, const CornuJet *channels, const CornuJet *motion, double tau,
                               Sample *sample) {
  const CornuCourse *course = span->search->course;
  sample->tau = tau;
  sample->amounts.packs[MAX(span->n_packs, 1) - 1] = (CornuLanes){0};
  for (guint b = 0; b < course->n_bounds; b++) {
    double amount = sample->amounts.of[b] = cornu_bound_amount(course, &course->bounds[b], channels, *motion);
    if (amount <= span->above.to_record.of[b] && -amount <= span->below.to_record.of[b])
      continue;
    record(&span->search->peaks[b], amount, span->ranges[b], span->origin + tau);
    set_bars(span, b);
  }
}

/* Leaves the motion and the channels of each sample for the caller. */
static void take_samples(Span *span, const double tau[CORNU_BATCH], Sample *samples, CornuJet *motions,
                         CornuChannels *channels) {
  const CornuCell *cell = &span->walk->run->cells[span->walk->cell];
  double u[CORNU_BATCH];
  for (int i = 0; i < CORNU_BATCH; i++) {
    motions[i] = cornu_segment_eval(span->walk->segment, tau[i]);
    u[i] = motions[i].value;
  }
  cornu_course_eval_batch(span->search->course, cell->stretch, cell->origin, u, CORNU_BATCH, channels);
  for (int i = 0; i < CORNU_BATCH; i++)
    measure(span, channels[i], &motions[i], tau[i], &samples[i]);
}

static void take_samples_between(Span *span, const Sample *const at[CORNU_SPAN_SAMPLES], Sample *samples) {
  double tau[CORNU_BATCH];
  CornuJet motions[CORNU_BATCH];
  CornuChannels channels[CORNU_BATCH];
  for (int i = 0; i < CORNU_BATCH; i++)
    tau[i] = (at[i]->tau + at[i + 1]->tau) / 2;
  take_samples(span, tau, samples, motions, channels);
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
    may |= (c1 + error > above) | (c2 + error > above) | (c3 + error > above);
    may |= (error - c1 > below) | (error - c2 > below) | (error - c3 > below);
  }
  return cornu_lanes_any(&may);
}

static void note_excess(CornuPeakSearch *search, CornuLimitId limit, double from, double to) {
  if (search->spans != NULL)
    cornu_span_log_add_excess(search->spans, (CornuLimitSpan){from, to, limit});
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
      note_excess(span->search, course->bounds[b].limit, first > 0 ? from : crossing, second > 0 ? to : crossing);
    }
  }
}

static void note_binding(const Span *span, const Sample *const at[CORNU_SPAN_SAMPLES]) {
  const CornuCourse *course = span->search->course;
  CornuLimitSpan binding = {span->origin + at[0]->tau, span->origin + at[4]->tau, -1};
  double most = BINDING_USAGE;
  for (guint b = 0; b < course->n_bounds; b++) {
    double usage = usage_of(at[2]->amounts.of[b], span->ranges[b]);
    if (course->bounds[b].order > 0 && usage > most * (1 + 1e-9)) {
      most = usage;
      binding.limit = course->bounds[b].limit;
    }
  }
  cornu_span_log_add_binding(span->search->spans, binding);
}

static void search_span(Span *span, const Sample *const at[CORNU_SPAN_SAMPLES], guint depth) {
  if (depth < MAX_DEPTH && may_hide_peak(span, at)) {
    Sample between[CORNU_BATCH];
    take_samples_between(span, at, between);
    search_span(span, (const Sample *[]){at[0], &between[0], at[1], &between[1], at[2]}, depth + 1);
    search_span(span, (const Sample *[]){at[2], &between[2], at[3], &between[3], at[4]}, depth + 1);
  } else if (span->search->spans != NULL) {
    note_excesses(span, at);
  }
}

/* Searches the walk's span from its first sample on, and moves the search to its end. */
static void search_from(Span *span, const Sample *first) {
  CornuPeakSearch *search = span->search;
  const CornuWalk *walk = span->walk;
  double middle = (walk->from + walk->to) / 2,
         tau[] = {(walk->from + middle) / 2, middle, (middle + walk->to) / 2, walk->to};
  Sample rest[CORNU_BATCH];
  CornuJet motions[CORNU_BATCH];
  CornuChannels channels[CORNU_BATCH];
  take_samples(span, tau, rest, motions, channels);
  search->run = walk->run;
  search->cell = walk->cell;
  search->time = span->origin + walk->to;
  search->motion = motions[CORNU_BATCH - 1];
  memcpy(search->channels, channels[CORNU_BATCH - 1], search->course->n_channels * sizeof(CornuJet));

  const Sample *const at[] = {first, &rest[0], &rest[1], &rest[2], &rest[3]};
  if (search->spans != NULL)
    note_binding(span, at);
  search_span(span, at, 0);
}

static void record_jump(CornuPeakSearch *search, guint bound, CornuRange range, double sign, double time) {
  if (isinf(sign < 0 ? range.lower : range.upper))
    return;
  record(&search->peaks[bound], copysign(INFINITY, sign), range, time);
  note_excess(search, search->course->bounds[bound].limit, time, time);
}

/* Where u̇ or ü changes at once, as seen by the channels and ranges of one side. */
static void check_motion_jump(CornuPeakSearch *search, const CornuRange *ranges, const CornuJet *channels,
                              CornuJet before, CornuJet after, double instant, double time) {
  double change[] = {0, 0, after.d1 - before.d1, after.d2 - before.d2};
  if (fabs(change[2]) <= JUMP_ROUNDING * fabs(after.d1))
    change[2] = 0;
  if (fabs(change[3]) <= JUMP_ROUNDING * fabs(after.d2))
    change[3] = 0;
  for (guint b = 0; b < search->course->n_bounds; b++) {
    const CornuBound *bound = &search->course->bounds[b];
    double size = MIN(ranges[b].upper, -ranges[b].lower);
    for (guint order = 2; order <= MIN(bound->order, 3); order++) {
      double jump = channels[bound->channel].d1 * change[order];
      /* Against a jerk limit, a jump in speed is spread over the instant and the whole move. */
      double allowed = size * instant * (order < bound->order ? instant / JUMP_TIME_SHARE : 1);
      if (fabs(jump) > allowed)
        record_jump(search, b, ranges[b], jump, time);
    }
  }
}

/* Where a new stretch begins. At rest, only a jump in a channel itself is felt. */
static void check_channel_jumps(CornuPeakSearch *search, guint stretch, gboolean moving, double time) {
  const CornuCourse *course = search->course;
  guint channel = G_MAXUINT, order = 4;
  for (guint b = 0; b < course->n_bounds; b++) {
    const CornuBound *bound = &course->bounds[b];
    if (course->channels[bound->channel].is_load || bound->order == 0)
      continue;
    if (bound->channel != channel)
      order = cornu_course_jump_order(course, stretch, channel = bound->channel);
    if (order < bound->order && (moving || order == 0)) {
      record_jump(search, b, course->stretches[stretch - 1].ranges[b], 1, time);
      record_jump(search, b, course->stretches[stretch].ranges[b], 1, time);
    }
  }
}

/* The course says which joints are smooth; this checks its word against the channels on either side. */
static void check_channel_values(CornuPeakSearch *search, const CornuRange *ranges, const CornuJet *channels,
                                 CornuJet motion, double instant, double time) {
  const CornuCourse *course = search->course;
  for (guint b = 0; b < course->n_bounds; b++) {
    const CornuBound *bound = &course->bounds[b];
    if (course->channels[bound->channel].is_load)
      continue;
    CornuJet before = cornu_jet_compose(search->channels[bound->channel], search->motion),
             after = cornu_jet_compose(channels[bound->channel], motion);
    const double jumps[] = {after.value - before.value, after.d1 - before.d1, after.d2 - before.d2};
    double allowed = MIN(ranges[b].upper, -ranges[b].lower) * instant * GEOMETRY_ALLOWANCE;
    for (guint order = MIN(bound->order, G_N_ELEMENTS(jumps)); order-- > 0; allowed *= instant / JUMP_TIME_SHARE)
      if (fabs(jumps[order]) > allowed)
        record_jump(search, b, ranges[b], jumps[order], time);
  }
}

static void check_join(CornuPeakSearch *search, const CornuWalk *walk, const CornuJet *channels, CornuJet motion,
                       double instant, double time) {
  const CornuRun *run = walk->run;
  const CornuRange *ranges = cornu_run_stretch(run, walk->cell)->ranges;
  if (search->run == NULL) {
    check_motion_jump(search, ranges, channels, (CornuJet){0, run->start_speed}, motion, instant, time);
    return;
  }
  const CornuRange *earlier = cornu_run_stretch(search->run, search->cell)->ranges;
  if (search->run != run) {
    check_motion_jump(search, earlier, search->channels, search->motion, (CornuJet){0}, instant, time);
    check_motion_jump(search, ranges, channels, (CornuJet){0}, motion, instant, time);
  } else if (walk->from == 0) {
    check_motion_jump(search, ranges, channels, search->motion, motion, instant, time);
    if (earlier != ranges)
      check_motion_jump(search, earlier, channels, search->motion, motion, instant, time);
    if (!(fabs(motion.value - search->motion.value) <= JUMP_ROUNDING * run->length))
      for (guint b = 0; b < search->course->n_bounds; b++)
        record_jump(search, b, ranges[b], 1, time);
  }
  for (guint s = search->run->cells[search->cell].stretch + 1; s <= run->cells[walk->cell].stretch; s++)
    check_channel_jumps(search, s, search->run == run, time);
  if (search->run->cells[search->cell].stretch + 1 == run->cells[walk->cell].stretch)
    check_channel_values(search, ranges, channels, motion, instant, time);
}

void cornu_peak_search_resume(CornuPeakSearch *search, const CornuRun *run, const CornuSegment *segment, double tau) {
  search->run = run;
  search->motion = cornu_segment_eval(segment, tau);
  search->cell = cornu_run_find_cell(run, search->motion.value - (tau > 0 ? cornu_run_grain(run) : 0));
  cornu_run_eval(run, search->cell, search->motion.value, search->channels);
}

void cornu_peak_search_add(CornuPeakSearch *search, CornuWalk walk, double start) {
  const CornuRun *run = walk.run;
  double instant = JUMP_TIME_SHARE * MIN(start + cornu_profile_duration(walk.profile), JUMP_TIME_CAP);
  Span span;
  span_init(&span, search, &walk, cornu_run_stretch(run, walk.cell)->ranges);
  while (cornu_walk_next(&walk)) {
    span.origin = start + walk.segment->start;
    if (span.ranges != cornu_run_stretch(run, walk.cell)->ranges)
      use_ranges(&span, cornu_run_stretch(run, walk.cell)->ranges);
    CornuJet fresh[CORNU_MAX_CHANNELS], motion = cornu_segment_eval(walk.segment, walk.from);
    const CornuJet *channels = search->channels;
    if (search->run != run || run->cells[search->cell].stretch != run->cells[walk.cell].stretch) {
      cornu_run_eval(run, walk.cell, motion.value, fresh);
      channels = fresh;
    }
    check_join(search, &walk, channels, motion, instant, span.origin + walk.from);

    Sample first;
    measure(&span, channels, &motion, walk.from, &first);
    search_from(&span, &first);
  }
}

void cornu_peak_search_finish(CornuPeakSearch *search) {
  const CornuRun *run = search->run;
  const CornuRange *ranges = cornu_run_stretch(run, search->cell)->ranges;
  gboolean at_end = search->motion.value >= run->length * (1 - JUMP_ROUNDING);
  CornuJet after = {search->motion.value, at_end ? run->end_speed : 0};
  double instant = JUMP_TIME_SHARE * MIN(search->time, JUMP_TIME_CAP);
  check_motion_jump(search, ranges, search->channels, search->motion, after, instant, search->time);
  /* Holding still can take more torque than braking did. */
  Span span;
  Sample sample;
  span_init(&span, search, NULL, ranges);
  span.origin = search->time;
  if (after.d1 == 0)
    measure(&span, search->channels, &after, 0, &sample);
}
