/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns a trajectory that this program wrote back into waypoints. */
#include "document/error.h"
#include "document/quantity.h"
#include "formats/csv/table.h"

#include <glib/gi18n-lib.h>

/* The first columns of the contract. */
enum { TIME, DISTANCE, X, Y, HEADING, CURVATURE, SPEED, ACCELERATION, JERK, YAW_RATE, VX, VY, N_COLUMNS };

static const char *const names[N_COLUMNS] = {
    "t", "s", "x", "y", "heading", "curvature", "speed", "acceleration", "jerk", "yaw_rate", "vx", "vy"};

/* Of the mean step. Near a stop the samples crowd so that their rounding would bend a curve through them. */
#define LEAST_STEP_SHARE 0.5

/* The share of the velocity that is not along the nose, and the turn in rad, that rounding explains. */
#define SLIP_TOLERANCE 1e-4
#define TURN_TOLERANCE 1e-6

typedef struct {
  double t, s, x, y, heading, speed;
} Sample;

gboolean cornu_table_is_trajectory(const CornuTable *table) {
  for (guint column = 0; column < N_COLUMNS; column++)
    if (table->header == NULL || table->header[column] == NULL ||
        g_ascii_strcasecmp(table->header[column], names[column]) != 0)
      return FALSE;
  return TRUE;
}

static GArray *read_samples(CornuTable *table, gboolean *nose_follows, GError **error) {
  g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
  while (cornu_table_next(table)) {
    double row[N_COLUMNS];
    if (!cornu_table_check_row(table, error))
      return NULL;
    for (guint column = 0; column < N_COLUMNS; column++)
      if (!cornu_table_number(table, column, CORNU_UNIT_NONE, &(double){0}, &row[column], error))
        return NULL;
    CornuVec2 rolling = cornu_vec2_scale(cornu_vec2_unit(row[HEADING]), row[SPEED]);
    *nose_follows &= cornu_vec2_distance(rolling, (CornuVec2){row[VX], row[VY]}) <= SLIP_TOLERANCE * fabs(row[SPEED]);
    g_array_append_vals(samples, &(Sample){row[TIME], row[DISTANCE], row[X], row[Y], row[HEADING], row[SPEED]}, 1);
  }
  return g_steal_pointer(&samples);
}

/* A stop mostly falls between two samples. The slower one stands for it. */
static gboolean is_stop(const Sample *sample) {
  double speed = fabs(sample->speed), before = fabs(sample[-1].speed), after = fabs(sample[1].speed);
  return speed <= before && speed < after && 2 * speed <= fmax(before, after);
}

typedef struct {
  GArray *waypoints;
  gboolean nose_follows;
  double least_step;
  const Sample *last; /* that of the last waypoint */
  gboolean last_is_rest;
} Thinning;

static CornuWaypoint *last_waypoint(const Thinning *thinning) {
  return &g_array_index(thinning->waypoints, CornuWaypoint, thinning->waypoints->len - 1);
}

static void add(Thinning *thinning, const Sample *sample, gboolean is_rest, gboolean leaves_backwards) {
  CornuWaypoint waypoint = cornu_waypoint_at(sample->x, sample->y);
  if (is_rest && thinning->nose_follows)
    waypoint.heading_deg = cornu_round_off(cornu_degrees(cornu_angle_wrap(sample->heading)));
  waypoint.reverse = leaves_backwards ? CORNU_FLAG_TRUE : CORNU_FLAG_UNSET;
  g_array_append_val(thinning->waypoints, waypoint);
  thinning->last = sample;
  thinning->last_is_rest = is_rest;
}

/* The vehicle stands in one place from `first` to `last`. */
static void add_rest(Thinning *thinning, const Sample *first, const Sample *last, gboolean leaves_backwards) {
  if (thinning->last != NULL && !thinning->last_is_rest && first->s - thinning->last->s < thinning->least_step)
    g_array_set_size(thinning->waypoints, thinning->waypoints->len - 1);
  gboolean turns = thinning->nose_follows && fabs(last->heading - first->heading) > TURN_TOLERANCE;
  if (turns)
    add(thinning, first, TRUE, FALSE);
  add(thinning, last, TRUE, leaves_backwards);
  if (!turns && last > first)
    last_waypoint(thinning)->wait = cornu_round_off(last->t - first->t);
}

GArray *cornu_table_read_trajectory(CornuTable *table, gboolean *nose_follows, GError **error) {
  Thinning thinning = {.nose_follows = TRUE};
  g_autoptr(GArray) samples = read_samples(table, &thinning.nose_follows, error);
  if (samples == NULL)
    return NULL;
  const Sample *start = (const Sample *)samples->data, *end = start + samples->len - 1;
  thinning.waypoints = cornu_waypoints_new();
  thinning.least_step = LEAST_STEP_SHARE * (end->s - start->s) / samples->len;
  for (const Sample *first = start, *last; first <= end; first = last + 1) {
    for (last = first; last < end && last[1].x == first->x && last[1].y == first->y;)
      last++;
    gboolean leaves_backwards = last < end && last[1].speed<0, is_inner = first> start && last < end;
    if (!is_inner || last > first || is_stop(first)) {
      add_rest(&thinning, first, last, leaves_backwards);
      last_waypoint(&thinning)->stop = is_inner ? CORNU_FLAG_TRUE : CORNU_FLAG_UNSET;
    } else if (first->s - thinning.last->s >= thinning.least_step) {
      add(&thinning, first, FALSE, first->speed < 0);
    }
  }
  cornu_warn(table->warnings, _("This is a trajectory. Its path was imported, but not its vehicle, limits or timing."));
  *nose_follows = thinning.nose_follows;
  return thinning.waypoints;
}
