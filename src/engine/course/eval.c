/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From a place on a course to a pose, and from that to the channels. */
#include "engine/course/rig.h"
#include "engine/course/track.h"
#include "engine/math/lanes.h"
#include "engine/math/quadrature.h"

/* The third derivative of a track's span has three humps. */
#define CELLS_PER_SPAN 8
/* For the distance in space between two seeds, where the height changes. */
#define TRAVEL_PANELS 2

static void pose_on_spot(const CornuSpot *spot, double length, double u, CornuPose *pose) {
  pose->x = cornu_jet_constant(spot->position.x);
  pose->y = cornu_jet_constant(spot->position.y);
  pose->curvature = cornu_jet_constant(0);
  for (guint i = 0; i < CORNU_N_STANCES; i++) {
    double slope = (spot->to[i] - spot->from[i]) / length;
    pose->stance[i] = (CornuJet){spot->from[i] + slope * u, slope};
  }
}

static inline void pose_at(const CornuRig *rig, const CornuStretch *stretch, const CornuDetail *detail, double u,
                           const CornuPathPoint *point, CornuPose *pose) {
  if (stretch->kind == CORNU_STRETCH_SPOT) {
    pose_on_spot(&g_array_index(rig->spots, CornuSpot, detail->spot), stretch->length, u, pose);
    pose->advance = cornu_jet_constant(detail->advance);
    return;
  }
  double sign = stretch->reverse ? -1 : 1, k = point->curvature, k1 = point->curvature_d1;
  CornuVec2 t = point->tangent;
  CornuJet bend = {k, k1, point->curvature_d2};
  pose->x = (CornuJet){point->position.x, t.x, -k * t.y, -k1 * t.y - k * k * t.x};
  pose->y = (CornuJet){point->position.y, t.y, k * t.x, k1 * t.x - k * k * t.y};
  pose->advance = (CornuJet){detail->advance + sign * u, sign};
  pose->curvature = cornu_jet_scale(bend, sign);
#pragma GCC unroll 8
  for (guint i = 0; i < CORNU_N_STANCES; i++)
    pose->stance[i] =
        rig->tracks[i] ? cornu_track_eval(rig->tracks[i], detail->spans[i], stretch->s, u) : cornu_jet_constant(0);
  if (rig->machine.nose == CORNU_NOSE_ALONG_PATH)
    pose->stance[CORNU_STANCE_HEADING] = cornu_jet_integral(bend, point->direction + detail->nose_offset);
  if (rig->machine.wheelbase > 0)
    pose->stance[CORNU_STANCE_STEERING] = cornu_machine_steering(&rig->machine, pose->curvature);
}

void cornu_rig_pose(const CornuRig *rig, const CornuStretch *stretch, const CornuDetail *detail, double u,
                    const CornuPathPoint *point, CornuPose *pose) {
  pose_at(rig, stretch, detail, u, point, pose);
}

void cornu_course_pose(const CornuCourse *course, guint stretch, double u, CornuPose *pose) {
  const CornuStretch *in = &course->stretches[stretch];
  CornuPathPoint point;
  if (in->kind == CORNU_STRETCH_DRIVE)
    cornu_piece_eval(&course->path->pieces[in->piece], in->piece_offset + u, &point);
  pose_at(course->rig, in, cornu_rig_detail(course->rig, stretch), u, &point, pose);
}

static guint track_degree(const CornuRig *rig, const CornuDetail *detail, CornuStanceId id) {
  return rig->tracks[id] ? cornu_track_degree(rig->tracks[id], detail->spans[id]) : 0;
}

double cornu_course_travel_from(const CornuCourse *course, guint stretch, const CornuSeed *seed, double u) {
  const CornuRig *rig = course->rig;
  const CornuStretch *in = &course->stretches[stretch];
  const CornuDetail *detail = cornu_rig_detail(rig, stretch);
  if (in->kind == CORNU_STRETCH_SPOT) {
    const CornuSpot *spot = &g_array_index(rig->spots, CornuSpot, detail->spot);
    return fabs(spot->to[CORNU_STANCE_HEIGHT] - spot->from[CORNU_STANCE_HEIGHT]) * (u - seed->u) / in->length;
  }
  if (track_degree(rig, detail, CORNU_STANCE_HEIGHT) == 0)
    return u - seed->u;
  const GArray *heights = rig->tracks[CORNU_STANCE_HEIGHT];
  double sum = 0;
  for (guint i = 0; i < CORNU_GAUSS_POINTS * TRAVEL_PANELS; i++) {
    CornuNode node = cornu_gauss_node(u - seed->u, TRAVEL_PANELS, i);
    double slope = cornu_track_eval(heights, detail->spans[CORNU_STANCE_HEIGHT], in->s, seed->u + node.at).d1;
    sum += node.weight * sqrt(1 + slope * slope);
  }
  return sum;
}

/* The first of the two seeds around `u`. */
static const CornuSeed *find_seeds(const CornuRig *rig, const CornuDetail *detail, double u) {
  const CornuSeed *seeds = &g_array_index(rig->seeds, CornuSeed, detail->first_seed);
  guint low = 0, high = detail->n_seeds - 1;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    if (seeds[middle].u <= u)
      low = middle;
    else
      high = middle;
  }
  return &seeds[low];
}

/* Tracing has shown that this succeeds. */
static void solve_joints(const CornuMachine *machine, const CornuSeed *around, double u, CornuPose *pose) {
  const CornuSeed *seed = &around[around[1].u - u < u - around[0].u];
  double guess[CORNU_MAX_JOINTS], handedness;
  for (guint i = 0; i < machine->n_solved; i++)
    guess[i] = cornu_jet_predict(seed->joints[i], u - seed->u);
  machine->vehicle->type->kinematics->solve(machine, guess, pose, &handedness);
  if (machine->nose == CORNU_NOSE_SOLVED)
    pose->stance[CORNU_STANCE_HEADING] = pose->joints[0];
}

/* The rate of travel by u, and the acceleration across the path at unit rate of u. */
static CornuJet find_pace(const CornuPose *pose, double *lateral) {
  const CornuJet *height = &pose->stance[CORNU_STANCE_HEIGHT];
  double flat = fabs(pose->advance.d1);
  *lateral = pose->curvature.value;
  if (height->d1 == 0 && height->d2 == 0 && height->d3 == 0)
    return cornu_jet_constant(flat);
  CornuJet pace = cornu_jet_hypot(cornu_jet_constant(flat), cornu_jet_derivative(*height));
  *lateral = hypot(*lateral, height->d2 / pace.value);
  return pace;
}

static inline double clamp_to(const CornuStretch *stretch, double u) {
  return u > 0 ? MIN(u, stretch->length) : 0;
}

static inline void find_channels(const CornuCourse *course, guint stretch, double u, const CornuPathPoint *point,
                                 CornuJet *channels, CornuPlace *place) {
  const CornuRig *rig = course->rig;
  const CornuStretch *in = &course->stretches[stretch];
  CornuPose pose;
  pose_at(rig, in, cornu_rig_detail(rig, stretch), u, point, &pose);
  double s = in->s + (in->kind == CORNU_STRETCH_DRIVE ? u : 0), travel = s;
  if (rig->machine.n_solved > 0) {
    const CornuSeed *around = find_seeds(rig, cornu_rig_detail(rig, stretch), u);
    solve_joints(&rig->machine, around, u, &pose);
    if (rig->tracks[CORNU_STANCE_HEIGHT])
      travel = around->travel + cornu_course_travel_from(course, stretch, around, u);
  }

  double lateral;
  channels[CORNU_CHANNEL_TRAVEL] = cornu_jet_integral(find_pace(&pose, &lateral), travel);
  channels[CORNU_CHANNEL_HEADING] = pose.stance[CORNU_STANCE_HEADING];
  channels[CORNU_CHANNEL_LATERAL] = (CornuJet){.d2 = lateral};
  channels[CORNU_CHANNEL_CHORD] = (CornuJet){.d2 = lateral * rig->control_period * rig->control_period / 8};
  rig->machine.vehicle->type->kinematics->eval(&rig->machine, &pose, place || rig->bounds_loads, channels);
  if (place)
    *place = (CornuPlace){pose.x, pose.y, s, pose.curvature.value};
}

CORNU_WIDE void cornu_course_eval(const CornuCourse *course, guint stretch, double u, CornuJet *channels,
                                  CornuPlace *place) {
  const CornuStretch *in = &course->stretches[stretch];
  CornuPathPoint point;
  u = clamp_to(in, u);
  if (in->kind == CORNU_STRETCH_DRIVE)
    cornu_piece_eval(&course->path->pieces[in->piece], in->piece_offset + u, &point);
  find_channels(course, stretch, u, &point, channels, place);
}

void cornu_course_find_channels(const CornuCourse *course, guint stretch, double u, const CornuPathPoint *point,
                                CornuJet *channels) {
  find_channels(course, stretch, u, point, channels, NULL);
}

static guint count_track_cells(const CornuRig *rig, guint stretch) {
  for (guint i = 0; i < CORNU_N_STANCES; i++)
    if (track_degree(rig, cornu_rig_detail(rig, stretch), i) > 0)
      return CELLS_PER_SPAN;
  return 1;
}

static int compare_numbers(const void *a, const void *b) {
  double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

void cornu_course_list_pose_breaks(const CornuCourse *course, guint stretch, GArray *breaks) {
  const CornuStretch *in = &course->stretches[stretch];
  if (in->kind == CORNU_STRETCH_SPOT || in->uniform)
    return;
  guint first = breaks->len;
  cornu_piece_list_breaks(&course->path->pieces[in->piece], breaks);
  guint n_cells = count_track_cells(course->rig, stretch);
  for (guint i = 1; i < n_cells; i++) {
    double s = in->piece_offset + in->length * i / n_cells;
    g_array_append_val(breaks, s);
  }
  if (breaks->len == first)
    return;
  double *values = &g_array_index(breaks, double, first), sliver = CORNU_SLIVER * in->length, last = 0;
  if (n_cells > 1)
    qsort(values, breaks->len - first, sizeof *values, compare_numbers);
  guint n_kept = 0;
  for (guint i = 0; i < breaks->len - first; i++) {
    double u = values[i] - in->piece_offset;
    if (u > last + sliver && u < in->length - sliver)
      last = values[n_kept++] = u;
  }
  g_array_set_size(breaks, first + n_kept);
}

void cornu_course_list_breaks(const CornuCourse *course, guint stretch, GArray *breaks) {
  const CornuDetail *detail = cornu_rig_detail(course->rig, stretch);
  if (detail->n_seeds == 0)
    cornu_course_list_pose_breaks(course, stretch, breaks);
  for (guint i = 1; i + 1 < detail->n_seeds; i++)
    g_array_append_val(breaks, g_array_index(course->rig->seeds, CornuSeed, detail->first_seed + i).u);
}
