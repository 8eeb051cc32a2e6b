/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The jerk-optimal and smooth-optimal timings: a sequence of convex programs, on knots refined between them. */
#include "engine/audit.h"
#include "engine/timing/jerk/knots.h"
#include "engine/timing/jerk/review.h"
#include "engine/timing/methods.h"

#define MAX_PASSES 30
/* At full smoothness, jerk limits are divided by one more than this. */
#define SOFTENING 3.0
/* The share by which b at a moving end may fall short, to be made up by speeding up the whole. */
#define END_SHORTFALL 1e-5
/* Usage up to here is left alone. */
#define ACCEPTED_USAGE (1 + CORNU_AUDIT_TOLERANCE * 0.75)
/* A shortfall that a pass leaves above this share of itself will not go away. */
#define STALLED 0.9
#define MAX_STRETCHES 8

/* When to stop. The tolerances are shares of the duration. */
typedef struct {
  double gap;    /* of each convex program */
  double loss;   /* to the spline's stiffness */
  double drift;  /* to the tangents that stand in for jerk limits */
  double excess; /* to slowing down for peaks between the rows */
  guint refinements;
  guint passes; /* after which anything that keeps the limits will do */
} Effort;

typedef struct {
  CornuRules rules;
  Effort effort;
  CornuPanels *panels;
  CornuSpline *spline;
} Search;

static void search_clear(Search *search) {
  g_clear_pointer(&search->panels, cornu_panels_free);
  g_clear_pointer(&search->spline, cornu_spline_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, search_clear)

static gboolean has_moving_end(const CornuRun *run) {
  return run->start_speed > 0 || run->end_speed > 0;
}

static CornuJet guess_shape(gconstpointer guess, double u) {
  double speed = cornu_guess_speed(guess, u);
  return (CornuJet){speed * speed, 0, 0, 0};
}

static gboolean is_usable(const CornuSpline *spline) {
  for (guint i = 0; i < spline->n_unknowns; i++)
    if (!(spline->unknowns[i] > 0 && isfinite(spline->unknowns[i])))
      return FALSE;
  return TRUE;
}

static void soften(CornuRules *rules, double smoothness) {
  g_autoptr(CornuPanels) panels = cornu_panels_new(rules);
  g_autoptr(CornuGuess) guess = cornu_guess_new(panels);
  cornu_rules_soften(rules, 1 + SOFTENING * smoothness, cornu_guess_gentle_jerk(guess) / smoothness);
}

static gboolean begin(Search *search) {
  search->panels = cornu_panels_new(&search->rules);
  if (!search->panels->possible)
    return FALSE;
  g_autoptr(CornuGuess) guess = cornu_guess_new(search->panels);
  g_autoptr(GArray) knots = cornu_knots_new(&search->rules, guess);
  search->spline = cornu_spline_new(&search->rules, knots, guess_shape, guess);
  cornu_panels_cut(search->panels, knots);
  return TRUE;
}

static void refine_spans(Search *search, const guint8 *cuts) {
  g_autoptr(GArray) knots = cornu_knots_new_refined(search->rules.run, search->spline, cuts);
  g_autoptr(CornuSpline) coarse = search->spline;
  search->spline = cornu_spline_new_refined(coarse, &search->rules, knots);
  cornu_panels_cut(search->panels, knots);
}

/* The share of the duration lost because the tangents were taken away from the solution. At x·b₀ the tangent
 * allows √x·(3 − x)/2 of the true jerk, and time goes with the cube root of that. */
static double measure_drift(const CornuProgram *program, const CornuSpline *spline) {
  double lost = 0, total = 0;
  for (guint i = 1; i + 1 < program->n_unknowns; i++) {
    double x = program->x[i], root = sqrt(x), time = program->weights[i] / root;
    lost += time * MIN(fabs(1 - root * (3 - x) / 2), 1) / 3;
    total += time;
  }
  return lost / total;
}

/* The factor on b that would give an end its speed. */
static double end_factor(double speed, double b) {
  return speed > 0 ? speed * speed / b : 1;
}

static double measure_shortfall(const Search *search) {
  const CornuRun *run = search->rules.run;
  const CornuSpline *spline = search->spline;
  return MAX(fabs(end_factor(run->start_speed, spline->unknowns[0]) - 1),
             fabs(end_factor(run->end_speed, spline->unknowns[spline->n_unknowns - 1]) - 1));
}

/* Makes the speeds at the ends exact. */
static void meet_ends(Search *search) {
  const CornuRun *run = search->rules.run;
  CornuSpline *spline = search->spline;
  guint last = spline->n_unknowns - 1;
  double start = end_factor(run->start_speed, spline->unknowns[0]);
  double end = end_factor(run->end_speed, spline->unknowns[last]);
  g_autofree double *factors = g_new(double, spline->n_unknowns);
  for (guint i = 0; i <= last; i++) {
    double x = (double)i / last;
    factors[i] = start + (end - start) * x * x * (3 - 2 * x);
  }
  cornu_spline_scale(spline, factors);
}

/* Audits the profile. Returns the factor on its duration that would keep the rules if no load had a static
 * part, and fills the `usage` of each rule. */
static double find_slowdown(const CornuRules *rules, const GArray *profile, double usage[CORNU_MAX_RULES]) {
  double by_bound[CORNU_MAX_BOUNDS], slowdown = 1;
  cornu_audit_profile(rules->run, profile, by_bound);
  for (guint r = 0; r < rules->n_rules; r++) {
    const CornuRule *rule = &rules->rules[r];
    usage[r] = rule->bound >= 0 ? by_bound[rule->bound] : 0;
    if (!(usage[r] <= ACCEPTED_USAGE))
      slowdown = isfinite(usage[r]) ? MAX(slowdown, pow(usage[r], 1.0 / rule->order)) : INFINITY;
  }
  return slowdown;
}

static gboolean has_static_load(const CornuRules *rules) {
  const CornuCourse *course = rules->run->course;
  for (guint i = 0; i < course->n_bounds; i++)
    if (course->bounds[i].limit == CORNU_LIMIT_JOINT_TORQUE)
      return TRUE;
  return FALSE;
}

/* Slowing down scales only the moving part of a load, so there it may take several tries. */
static gboolean slow_down(const CornuRules *rules, GArray *profile, double slowdown) {
  for (guint i = 0; i < MAX_STRETCHES && slowdown > 1 && isfinite(slowdown); i++) {
    double usage[CORNU_MAX_RULES];
    cornu_profile_stretch(profile, pow(slowdown, 1U << i));
    slowdown = has_static_load(rules) ? find_slowdown(rules, profile, usage) : 1;
  }
  return slowdown == 1;
}

/* Fills the profile if it keeps the limits, or does when slowed by at most the share `allowed`. Otherwise widens
 * the margins of the rules that it breaks. */
static gboolean deliver(Search *search, double allowed, GArray *profile) {
  CornuRules *rules = &search->rules;
  if (has_moving_end(rules->run)) {
    meet_ends(search);
    allowed = 0;
  }
  cornu_spline_to_profile(search->spline, profile);
  double usage[CORNU_MAX_RULES], slowdown = find_slowdown(rules, profile, usage);
  if (slowdown - 1 <= allowed && slow_down(rules, profile, slowdown))
    return TRUE;
  g_array_set_size(profile, 0);
  for (guint r = 0; r < rules->n_rules; r++)
    if (usage[r] > ACCEPTED_USAGE && isfinite(usage[r]))
      rules->rules[r].margin *= 1 + 1.5 * (usage[r] - 1);
  return FALSE;
}

static gboolean run_passes(Search *search, GArray *profile) {
  const CornuRun *run = search->rules.run;
  const Effort *effort = &search->effort;
  double last_shortfall = INFINITY, last_duration = 0;
  guint refinements = 0;
  for (guint pass = 0; pass < MAX_PASSES && search->panels->possible && is_usable(search->spline); pass++) {
    g_autoptr(CornuProgram) program = cornu_rows_build_program(search->panels, search->spline);
    gboolean solved = cornu_program_solve(program, effort->gap * (has_moving_end(run) ? 1e-2 : 1), run->cancellable);
    if (g_cancellable_is_cancelled(run->cancellable))
      return FALSE;
    /* Rounding can defeat the solver on the finest knots; the last pass then has the better answer. */
    if (!solved && pass > 0 && measure_shortfall(search) <= END_SHORTFALL && deliver(search, INFINITY, profile))
      return TRUE;
    cornu_spline_scale(search->spline, program->x);
    g_autoptr(CornuReview) review =
        cornu_review_new(search->panels, search->spline, program, effort->loss * 1.5, effort->excess / 2);

    double drift = measure_drift(program, search->spline), shortfall = measure_shortfall(search);
    if (shortfall > END_SHORTFALL && shortfall > STALLED * last_shortfall)
      return FALSE;
    last_shortfall = shortfall > END_SHORTFALL && pass > 0 ? shortfall : INFINITY;
    double saved = last_duration / review->duration - 1;
    last_duration = review->duration;
    gboolean stiff = MAX(review->loss, 0.35 * saved) > effort->loss && refinements < effort->refinements;
    gboolean settled = solved && !stiff && drift <= effort->drift && review->excess <= effort->excess;
    gboolean late = pass + 1 >= effort->passes;
    if ((settled || late) && shortfall <= END_SHORTFALL &&
        deliver(search, late ? INFINITY : 3 * effort->excess, profile))
      return TRUE;
    cornu_panels_cut(search->panels, review->panel_cuts);
    if ((stiff || shortfall > END_SHORTFALL) && !late && drift < 0.08) {
      refine_spans(search, review->span_cuts);
      refinements++;
    }
  }
  return FALSE;
}

static gboolean optimise(const CornuRun *run, gboolean keeps_jerk, double smoothness, GArray *profile) {
  Effort exact = {1e-3, 4e-3, 1e-3, 1e-3, 6, 20};
  Effort draft = {3e-3, 3e-2, 1e-2, 1e-2, 1, 8};
  /* Without rows for jerk, knots are cheap. */
  if (!keeps_jerk)
    exact.loss /= 2;
  g_auto(Search) search = {.effort = run->draft ? draft : exact};
  cornu_rules_init(&search.rules, run, keeps_jerk);
  if (search.rules.n_rules == 0)
    return FALSE;
  if (smoothness > 0)
    soften(&search.rules, smoothness);
  return begin(&search) && run_passes(&search, profile);
}

gboolean cornu_time_smooth_optimal(const CornuRun *run, const CornuTiming *timing, GArray *profile) {
  return optimise(run, FALSE, 0, profile);
}

gboolean cornu_time_jerk_optimal(const CornuRun *run, const CornuTiming *timing, GArray *profile) {
  double smoothness = timing->smoothness > 0 ? MIN(timing->smoothness, 1) : 0;
  /* A moving end may leave no room to be that gentle. */
  for (guint i = 0; i < 3 && smoothness > 0; i++, smoothness /= 4)
    if (optimise(run, TRUE, smoothness, profile))
      return TRUE;
  return optimise(run, TRUE, 0, profile);
}
