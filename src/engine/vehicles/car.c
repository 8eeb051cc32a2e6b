/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A fixed axle, whose centre follows the path, and a steered wheel ahead of it. */
#include "engine/vehicles/kinematics.h"

#include <glib/gi18n-lib.h>

static void describe(CornuMachine *machine) {
  machine->nose = CORNU_NOSE_ALONG_PATH;
  machine->wheelbase = machine->vehicle->wheelbase;
  guint steering = cornu_machine_add_channel(machine, N_("Steering"), 0, CORNU_UNIT_ANGLE, CORNU_SOURCE_BIT(STEERING));
  guint wheel = cornu_machine_add_channel(machine, N_("Steered wheel"), 0, CORNU_UNIT_LENGTH,
                                          CORNU_SOURCE_BIT(ADVANCE) | CORNU_SOURCE_BIT(HEADING));
  cornu_machine_add_bound(machine, CORNU_LIMIT_STEERING_ANGLE, 0, steering, 0);
  cornu_machine_add_bound(machine, CORNU_LIMIT_STEERING_RATE, 0, steering, 1);
  cornu_machine_add_column(machine, "steering_angle", 0, steering, 0);
  cornu_machine_add_column(machine, "steering_rate", 0, steering, 1);
  cornu_machine_add_column(machine, "steered_wheel_speed", 0, wheel, 1);
}

static void eval(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels) {
  CornuJet secant = cornu_jet_hypot(cornu_jet_constant(1), cornu_jet_scale(pose->curvature, machine->wheelbase));
  channels[CORNU_CHANNEL_STEERING] = pose->stance[CORNU_STANCE_STEERING];
  channels[CORNU_CHANNEL_STEERED_WHEEL] = cornu_jet_integral(cornu_jet_scale(secant, pose->advance.d1), 0);
}

static void eval_pack(const CornuMachine *machine, const CornuPoseLanes *pose, CornuJetLanes *channels) {
  for (int lane = 0; lane < CORNU_LANES; lane++)
    cornu_jet_lanes_set(&channels[CORNU_CHANNEL_STEERING], lane,
                        cornu_machine_steering(machine, cornu_jet_lanes_get(&pose->curvature, lane)));
}

const CornuVehicleType cornu_car_type = {
    .id = "car",
    .title = N_("Car or forklift"),
    .summary = N_("A fixed axle and a steered wheel; it cannot turn on the spot."),
    .keys = (const char *const[]){"wheelbase", CORNU_BODY_KEYS, "fork_length", "motor", "tracking", NULL},
    .required = (const char *const[]){"wheelbase", NULL},
    .limits = CORNU_COMMON_LIMITS | CORNU_LIMIT_BITS(STEERING_ANGLE, STEERING_RATE),
    .heading = CORNU_HEADING_FOLLOWS_PATH,
    .kinematics = &(const CornuKinematics){.describe = describe, .eval = eval, .eval_pack = eval_pack},
};
