/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An XY table. */
#include "engine/vehicles/kinematics.h"

#include <glib/gi18n-lib.h>

static void describe(CornuMachine *machine) {
  guint x = cornu_machine_add_channel(machine, N_("X axis"), 0, CORNU_UNIT_LENGTH, CORNU_SOURCE_BIT(POSITION));
  guint y = cornu_machine_add_channel(machine, N_("Y axis"), 0, CORNU_UNIT_LENGTH, CORNU_SOURCE_BIT(POSITION));
  cornu_machine_add_rate_bounds(machine, CORNU_LIMIT_AXIS_SPEED, 0, x);
  cornu_machine_add_rate_bounds(machine, CORNU_LIMIT_AXIS_SPEED, 1, y);
  cornu_machine_add_column(machine, "ax", 0, x, 2);
  cornu_machine_add_column(machine, "ay", 0, y, 2);
  cornu_machine_add_column(machine, "jx", 0, x, 3);
  cornu_machine_add_column(machine, "jy", 0, y, 3);
}

static void eval(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels) {
  channels[CORNU_CHANNEL_X_AXIS] = pose->x;
  channels[CORNU_CHANNEL_Y_AXIS] = pose->y;
}

CORNU_WIDE static void eval_pack(const CornuMachine *machine, const CornuPoseLanes *pose, CornuJetLanes *channels) {
  channels[CORNU_CHANNEL_X_AXIS] = pose->x;
  channels[CORNU_CHANNEL_Y_AXIS] = pose->y;
}

const CornuVehicleType cornu_gantry_type = {
    .id = "gantry",
    .title = N_("Gantry"),
    .summary = N_("An XY table, with limits on each axis."),
    .keys = (const char *const[]){CORNU_BODY_KEYS, NULL},
    .required = (const char *const[]){NULL},
    .limits = CORNU_COMMON_LIMITS | CORNU_LIMIT_BITS(AXIS_SPEED, AXIS_JERK),
    .heading = CORNU_HEADING_FIXED,
    .takes_corners = TRUE,
    .kinematics = &(const CornuKinematics){.describe = describe, .eval = eval, .eval_pack = eval_pack},
};
