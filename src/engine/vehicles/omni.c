/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A holonomic base, whose heading is independent of where it goes. */
#include "engine/vehicles/kinematics.h"

#include <glib/gi18n-lib.h>

/* Nearer than this to the point that it faces, in m, the bearing is lost in the rounding of map coordinates. */
#define LEAST_FACING_DISTANCE 1e-6

static guint count_modules(const CornuVehicle *vehicle) {
  return vehicle->modules ? vehicle->modules->len : 0;
}

static void describe(CornuMachine *machine) {
  const CornuVehicle *vehicle = machine->vehicle;
  machine->nose = vehicle->facing == CORNU_FACING_PATH    ? CORNU_NOSE_ALONG_PATH
                  : vehicle->facing == CORNU_FACING_POINT ? CORNU_NOSE_SOLVED
                                                          : CORNU_NOSE_BY_WAYPOINTS;
  machine->n_solved = machine->nose == CORNU_NOSE_SOLVED;
  for (guint i = 0; i < MIN(count_modules(vehicle), CORNU_MAX_MODULES); i++) {
    guint module = cornu_machine_add_channel(machine, N_("Module"), i + 1, CORNU_UNIT_LENGTH,
                                             CORNU_SOURCE_BIT(POSITION) | CORNU_SOURCE_BIT(HEADING));
    cornu_machine_add_bound(machine, CORNU_LIMIT_MODULE_SPEED, 0, module, 1);
    cornu_machine_add_column(machine, "module_speed", i + 1, module, 1);
  }
}

static char *dup_fault(const CornuVehicle *vehicle, const CornuLimits *limits) {
  if (count_modules(vehicle) > CORNU_MAX_MODULES)
    return g_strdup_printf(_("There can be at most %d “modules”."), CORNU_MAX_MODULES);
  if (cornu_limits_has(limits, CORNU_LIMIT_MODULE_SPEED) && count_modules(vehicle) == 0)
    return g_strdup(_("The limit “module_speed” needs the vehicle’s “modules”."));
  if (vehicle->facing == CORNU_FACING_POINT && isnan(vehicle->facing_point[0]))
    return g_strdup(_("A vehicle that faces a point needs “facing_point”."));
  return NULL;
}

static void eval(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels) {
  guint n_modules = machine->n_channels - CORNU_CHANNEL_FIRST_MODULE;
  if (n_modules == 0)
    return;
  CornuJet heading = pose->stance[CORNU_STANCE_HEADING];
  CornuJet cosine = cornu_jet_cos(heading), sine = cornu_jet_sin(heading);
  for (guint i = 0; i < n_modules; i++) {
    CornuVec2 at = g_array_index(machine->vehicle->modules, CornuVec2, i);
    CornuJet x = cornu_jet_step(cornu_jet_step(pose->x, cosine, at.x), sine, -at.y);
    CornuJet y = cornu_jet_step(cornu_jet_step(pose->y, sine, at.x), cosine, at.y);
    channels[CORNU_CHANNEL_FIRST_MODULE + i] =
        cornu_jet_integral(cornu_jet_hypot(cornu_jet_derivative(x), cornu_jet_derivative(y)), 0);
  }
}

static CornuSolution choose(const CornuMachine *machine, const CornuPose *pose, double *joints) {
  joints[0] = 0;
  return CORNU_SOLVED;
}

/* The bearing of the point to face. */
static CornuSolution solve(const CornuMachine *machine, const double *guess, CornuPose *pose, double *handedness) {
  const double *point = machine->vehicle->facing_point;
  CornuJet x = cornu_jet_sub(cornu_jet_constant(point[0]), pose->x);
  CornuJet y = cornu_jet_sub(cornu_jet_constant(point[1]), pose->y);
  *handedness = 1;
  pose->joints[0] = cornu_jet_atan2(y, x);
  pose->joints[0].value = cornu_angle_near(pose->joints[0].value, guess[0]);
  return hypot(x.value, y.value) >= LEAST_FACING_DISTANCE ? CORNU_SOLVED : CORNU_SINGULAR;
}

static char *explain(const CornuMachine *machine, CornuSolution failure) {
  return g_strdup(_("The path runs through the point that the vehicle is to face. Move the path or “facing_point”."));
}

const CornuVehicleType cornu_omni_type = {
    .id = "omni",
    .title = N_("Holonomic"),
    .summary = N_("Swerve or mecanum; its heading is independent of its travel."),
    .keys = (const char *const[]){"modules", "facing", "facing_point", CORNU_BODY_KEYS, "motor", NULL},
    .required = (const char *const[]){NULL},
    .limits = CORNU_COMMON_LIMITS | CORNU_LIMIT_BIT(CORNU_LIMIT_MODULE_SPEED),
    .heading = CORNU_HEADING_INDEPENDENT,
    .takes_corners = TRUE,
    .kinematics = &(const CornuKinematics){describe, dup_fault, eval, choose, solve, explain},
};
