/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The channels of an arm of any kind: its joints and their torques. */
#include "engine/vehicles/kinematics.h"

#include <glib/gi18n-lib.h>

void cornu_joints_describe(CornuMachine *machine) {
  static const char *const names[] = {"q", "qd", "qdd", "qddd"};
  guint n_joints = machine->vehicle->type->n_joints;
  machine->n_solved = n_joints;
  cornu_chain_init(&machine->chain, machine->vehicle);

  for (guint i = 0; i < n_joints; i++) {
    guint joint = cornu_machine_add_channel(machine, N_("Joint"), i + 1, CORNU_UNIT_ANGLE, CORNU_SOURCE_BIT(POSITION));
    cornu_machine_add_rate_bounds(machine, CORNU_LIMIT_JOINT_SPEED, i, joint);
  }
  for (guint order = 0; order < G_N_ELEMENTS(names); order++)
    for (guint i = 0; i < n_joints; i++)
      cornu_machine_add_column(machine, names[order], i + 1, CORNU_CHANNEL_FIRST_JOINT + i, order);
  for (guint i = 0; machine->chain.has_masses && i < n_joints; i++) {
    guint torque = cornu_machine_add_channel(machine, N_("Torque"), i + 1, CORNU_UNIT_TORQUE, 0);
    cornu_machine_add_bound(machine, CORNU_LIMIT_JOINT_TORQUE, i, torque, 2);
    cornu_machine_add_column(machine, "torque", i + 1, torque, 0);
  }
}

/* Numbers left over from a type with fewer joints. */
static gboolean is_partial(const double *numbers, guint n_joints) {
  for (guint i = 1; i < n_joints; i++)
    if (!isnan(numbers[0]) && isnan(numbers[i]))
      return TRUE;
  return FALSE;
}

static const char *find_partial_key(const CornuVehicle *vehicle, const CornuLimits *limits) {
  guint n_joints = vehicle->type->n_joints;
  for (const CornuField *field = cornu_vehicle_fields; field->key; field++)
    if (field->kind == CORNU_FIELD_NUMBERS && field->count == 0 && cornu_vehicle_uses(vehicle, field->key) &&
        is_partial(G_STRUCT_MEMBER_P(vehicle, field->offset), n_joints))
      return field->key;
  for (CornuLimitId id = CORNU_LIMIT_JOINT_SPEED; id <= CORNU_LIMIT_JOINT_TORQUE; id++)
    if (is_partial(limits->value[id], n_joints))
      return cornu_limit_fields[id].key;
  return NULL;
}

char *cornu_joints_dup_fault(const CornuVehicle *vehicle, const CornuLimits *limits) {
  const char *key = find_partial_key(vehicle, limits);
  if (key)
    return g_strdup_printf(_("“%s” needs one number for each of the %u joints."), key, vehicle->type->n_joints);
  if (cornu_limits_has(limits, CORNU_LIMIT_JOINT_TORQUE) && isnan(vehicle->link_masses[0]))
    return g_strdup(_("The limit “joint_torque” needs the vehicle’s “link_masses”."));
  for (guint i = 0; i < vehicle->type->n_joints; i++)
    if (vehicle->joint_min_deg[i] >= vehicle->joint_max_deg[i])
      return g_strdup_printf(_("“joint_min_deg” must be below “joint_max_deg” for joint %u."), i + 1);
  return NULL;
}

void cornu_joints_eval(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels) {
  const CornuChain *chain = &machine->chain;
  CornuJet *torques = &channels[CORNU_CHANNEL_FIRST_JOINT + chain->n_joints];
  memcpy(&channels[CORNU_CHANNEL_FIRST_JOINT], pose->joints, chain->n_joints * sizeof *channels);
  if (chain->has_masses && loads)
    cornu_chain_torques(chain, pose->joints, torques);
  else if (chain->has_masses)
    memset(torques, 0, chain->n_joints * sizeof *torques);
}
