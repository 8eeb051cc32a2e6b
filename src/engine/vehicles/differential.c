/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two driven wheels on one axle. */
#include "engine/vehicles/kinematics.h"

#include <glib/gi18n-lib.h>

static void describe(CornuMachine *machine) {
  machine->nose = CORNU_NOSE_ALONG_PATH;
  guint sources = CORNU_SOURCE_BIT(ADVANCE) | CORNU_SOURCE_BIT(HEADING);
  guint left = cornu_machine_add_channel(machine, N_("Left wheel"), 0, CORNU_UNIT_LENGTH, sources);
  guint right = cornu_machine_add_channel(machine, N_("Right wheel"), 0, CORNU_UNIT_LENGTH, sources);
  cornu_machine_add_rate_bounds(machine, CORNU_LIMIT_WHEEL_SPEED, 0, left);
  cornu_machine_add_rate_bounds(machine, CORNU_LIMIT_WHEEL_SPEED, 0, right);
  cornu_machine_add_column(machine, "left_speed", 0, left, 1);
  cornu_machine_add_column(machine, "right_speed", 0, right, 1);
}

static void eval(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels) {
  double half_track = machine->vehicle->track_width / 2;
  channels[CORNU_CHANNEL_LEFT_WHEEL] = cornu_jet_step(pose->advance, pose->stance[CORNU_STANCE_HEADING], -half_track);
  channels[CORNU_CHANNEL_RIGHT_WHEEL] = cornu_jet_step(pose->advance, pose->stance[CORNU_STANCE_HEADING], half_track);
}

CORNU_WIDE static void eval_pack(const CornuMachine *machine, const CornuPoseLanes *pose, CornuJetLanes *channels) {
  double half_track = machine->vehicle->track_width / 2;
  const CornuJetLanes *heading = &channels[CORNU_CHANNEL_HEADING];
  cornu_jet_lanes_step(&pose->advance, heading, -half_track, &channels[CORNU_CHANNEL_LEFT_WHEEL]);
  cornu_jet_lanes_step(&pose->advance, heading, half_track, &channels[CORNU_CHANNEL_RIGHT_WHEEL]);
}

const CornuVehicleType cornu_differential_type = {
    .id = "differential",
    .title = N_("Differential drive"),
    .summary = N_("Two driven wheels on one axle; it can turn on the spot."),
    .keys = (const char *const[]){"track_width", CORNU_BODY_KEYS, "motor", "tracking", NULL},
    .required = (const char *const[]){"track_width", NULL},
    .limits = CORNU_COMMON_LIMITS | CORNU_LIMIT_BITS(WHEEL_SPEED, WHEEL_JERK),
    .heading = CORNU_HEADING_FOLLOWS_PATH,
    .takes_corners = TRUE,
    .kinematics = &(const CornuKinematics){.describe = describe, .eval = eval, .eval_pack = eval_pack},
};
