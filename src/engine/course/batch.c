/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/course/batch.h"

#include "engine/course/rig.h"

/* For a vehicle on the ground whose nose is fixed or follows the path. */
static inline void find_driven_channels(const CornuRig *rig, const CornuStretch *stretch, const CornuDetail *detail,
                                        const CornuLanes *u, const CornuPathLanes *points, CornuJetLanes *channels) {
  double sign = stretch->reverse ? -1 : 1;
  CornuLanes k = points->curvature, k1 = points->curvature_d1, k2 = points->curvature_d2;
  CornuLanes tx = points->tangent_x, ty = points->tangent_y, zero = {0};
  CornuPoseLanes pose;
  pose.x = (CornuJetLanes){points->x, tx, -k * ty, -k1 * ty - k * k * tx};
  pose.y = (CornuJetLanes){points->y, ty, k * tx, k1 * tx - k * k * ty};
  pose.advance = (CornuJetLanes){detail->advance + sign * *u, CORNU_LANES_OF(sign), zero, zero};
  pose.curvature = (CornuJetLanes){sign * k, sign * k1, sign * k2, zero};
  if (rig->machine.nose == CORNU_NOSE_ALONG_PATH)
    channels[CORNU_CHANNEL_HEADING] = (CornuJetLanes){points->direction + detail->nose_offset, k, k1, k2};
  else
    channels[CORNU_CHANNEL_HEADING] = (CornuJetLanes){zero, zero, zero, zero};
  channels[CORNU_CHANNEL_TRAVEL] = (CornuJetLanes){stretch->s + *u, CORNU_LANES_OF(1), zero, zero};
  channels[CORNU_CHANNEL_LATERAL] = (CornuJetLanes){zero, zero, sign * k, zero};
  channels[CORNU_CHANNEL_CHORD] =
      (CornuJetLanes){zero, zero, sign * k * rig->control_period * rig->control_period / 8, zero};
  rig->machine.vehicle->type->kinematics->eval_pack(&rig->machine, &pose, channels);
}

/* A place that repeats the one before is not worked out again. */
static void find_channels_singly(const CornuCourse *course, guint stretch, const CornuLanes *u,
                                 const CornuPathLanes *points, guint n_packs, CornuChannelLanes *channels) {
  CornuJet single[CORNU_MAX_CHANNELS];
  double last = NAN;
  for (guint p = 0; p < n_packs; p++) {
    for (int lane = 0; lane < CORNU_LANES; lane++) {
      if (!(u[p][lane] == last)) {
        CornuPathPoint point = points != NULL ? cornu_path_lanes_get(&points[p], lane) : (CornuPathPoint){{0}};
        cornu_course_find_channels(course, stretch, last = u[p][lane], &point, single);
      }
      for (guint i = 0; i < course->n_bounded; i++)
        cornu_jet_lanes_set(&channels[p][course->bounded[i]], lane, single[course->bounded[i]]);
    }
  }
}

static CornuPackFlags choose_flags(const CornuCourse *course, const CornuStretch *stretch, gboolean sweeps) {
  const CornuMachine *machine = &course->rig->machine;
  if (sweeps && machine->vehicle->type->kinematics->eval_pack != NULL &&
      stretch->length == course->path->pieces[stretch->piece].length)
    return CORNU_PACKS_MAY_SLIDE | CORNU_PACKS_NO_DIRECTION;
  return machine->nose == CORNU_NOSE_ALONG_PATH ? CORNU_PACKS_EXACT : CORNU_PACKS_NO_DIRECTION;
}

CORNU_WIDE static void eval_packs(const CornuCourse *course, guint stretch, const CornuLanes *u, guint n_packs,
                                  gboolean sweeps, CornuChannelLanes *channels) {
  g_assert(n_packs >= 1 && n_packs <= CORNU_MAX_PACKS);
  const CornuRig *rig = course->rig;
  const CornuStretch *in = &course->stretches[stretch];
  CornuLanes inside[CORNU_MAX_PACKS], s[CORNU_MAX_PACKS];
  for (guint p = 0; p < n_packs; p++) {
    inside[p] = CORNU_LANES_CLAMP(u[p], in->length);
    s[p] = in->piece_offset + inside[p];
  }
  CornuPathLanes points[CORNU_MAX_PACKS];
  gboolean drives = in->kind == CORNU_STRETCH_DRIVE;
  if (drives)
    cornu_piece_eval_packs(&course->path->pieces[in->piece], s, n_packs, choose_flags(course, in, sweeps), points);
  if (!drives || rig->machine.vehicle->type->kinematics->eval_pack == NULL) {
    find_channels_singly(course, stretch, inside, drives ? points : NULL, n_packs, channels);
    return;
  }
  for (guint p = 0; p < n_packs; p++)
    find_driven_channels(rig, in, cornu_rig_detail(rig, stretch), &inside[p], &points[p], channels[p]);
}

void cornu_course_eval_packs(const CornuCourse *course, guint stretch, const CornuLanes *u, guint n_packs,
                             CornuChannelLanes *channels) {
  eval_packs(course, stretch, u, n_packs, FALSE, channels);
}

void cornu_course_sweep_packs(const CornuCourse *course, guint stretch, const CornuLanes *u, guint n_packs,
                              CornuChannelLanes *channels) {
  eval_packs(course, stretch, u, n_packs, TRUE, channels);
}
