/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of vehicles, and what all of them share. */
#include "engine/trajectory.h"
#include "engine/vehicles/kinematics.h"

#include <glib/gi18n-lib.h>

const CornuVehicleType *const cornu_vehicle_types[] = {
    &cornu_differential_type,
    &cornu_car_type,
    &cornu_omni_type,
    &cornu_gantry_type,
    &cornu_scara_type,
    &cornu_arm_type,
    NULL,
};

const CornuVehicleType *cornu_vehicle_type_find(const char *id) {
  for (const CornuVehicleType *const *type = cornu_vehicle_types; *type; type++)
    if (g_strcmp0((*type)->id, id) == 0)
      return *type;
  return NULL;
}

void cornu_vehicle_init(CornuVehicle *vehicle, const CornuVehicleType *type) {
  *vehicle = (CornuVehicle){.type = type};
  cornu_fields_init(cornu_vehicle_fields, vehicle);
}

void cornu_vehicle_copy(const CornuVehicle *from, CornuVehicle *to) {
  *to = *from;
  cornu_fields_copy(cornu_vehicle_fields, from, to);
}

void cornu_vehicle_clear(CornuVehicle *vehicle) {
  cornu_fields_clear(cornu_vehicle_fields, vehicle);
}

gboolean cornu_vehicle_uses(const CornuVehicle *vehicle, const char *key) {
  return g_strv_contains(vehicle->type->keys, key);
}

char *cornu_vehicle_dup_fault(const CornuVehicle *vehicle, const CornuLimits *limits) {
  const CornuVehicleType *type = vehicle->type;
  for (const char *const *key = type->required; *key; key++)
    if (!cornu_field_is_set(cornu_fields_find(cornu_vehicle_fields, *key), vehicle))
      return g_strdup_printf(_("A vehicle of type “%s” needs “%s”."), type->id, *key);
  if (cornu_limits_has(limits, CORNU_LIMIT_CHORD_ERROR) && !cornu_limits_has(limits, CORNU_LIMIT_CONTROL_PERIOD))
    return g_strdup(_("The limit “chord_error” needs a “control_period” to be measured over."));
  return type->kinematics->dup_fault ? type->kinematics->dup_fault(vehicle, limits) : NULL;
}

const char *cornu_vehicle_missing_motor_key(const CornuVehicle *vehicle) {
  for (const CornuField *field = cornu_motor_fields; field->key; field++)
    if (isnan(field->fallback) && !cornu_field_is_set(field, &vehicle->motor))
      return field->key;
  return vehicle->type == &cornu_omni_type && !(vehicle->modules && vehicle->modules->len > 0) ? "modules" : NULL;
}

static gboolean is_given(const CornuVehicle *vehicle, const char *key) {
  return cornu_vehicle_uses(vehicle, key) && cornu_field_is_set(cornu_fields_find(cornu_vehicle_fields, key), vehicle);
}

char *cornu_vehicle_dup_warning(const CornuVehicle *vehicle) {
  const char *missing = cornu_vehicle_missing_motor_key(vehicle);
  if (missing && is_given(vehicle, "motor"))
    return g_strdup_printf(_("Energy is not worked out until the motor model has “%s”."), missing);
  if ((is_given(vehicle, "payload") || is_given(vehicle, "joint_inertia")) && !is_given(vehicle, "link_masses"))
    return g_strdup(_("Torques are not worked out until the vehicle has “link_masses”."));
  return NULL;
}

double cornu_vehicle_least_radius(const CornuVehicle *vehicle, const CornuLimits *limits) {
  double angle = limits->value[CORNU_LIMIT_STEERING_ANGLE][0];
  if (vehicle->type != &cornu_car_type || !(angle < 90))
    return 0;
  return vehicle->wheelbase / tan(cornu_radians(angle));
}

guint cornu_vehicle_list_columns(const CornuVehicle *vehicle, CornuColumn columns[CORNU_MAX_COLUMNS]) {
  CornuMachine machine;
  cornu_machine_init(&machine, vehicle);
  memcpy(columns, machine.columns, machine.n_columns * sizeof *columns);
  return machine.n_columns;
}

double cornu_column_value(const CornuColumn *column, const CornuState *state) {
  const CornuJet *jet = &state->channels[column->channel];
  return (const double[]){jet->value, jet->d1, jet->d2, jet->d3}[column->order];
}

double cornu_waypoint_stance(const CornuWaypoint *waypoint, CornuStanceId id) {
  switch (id) {
  case CORNU_STANCE_HEADING:
    return cornu_radians(waypoint->heading_deg);
  case CORNU_STANCE_HEIGHT:
    return cornu_number_or(waypoint->z, 0);
  case CORNU_STANCE_ROLL:
    return cornu_radians(cornu_number_or(waypoint->roll_deg, 0));
  case CORNU_STANCE_PITCH:
    return cornu_radians(cornu_number_or(waypoint->pitch_deg, 0));
  case CORNU_STANCE_YAW:
    return cornu_radians(cornu_number_or(waypoint->yaw_deg, 0));
  default:
    return NAN;
  }
}

void cornu_machine_take_route(CornuMachine *machine, const CornuRoute *route) {
  if (!isnan(route->own_start_joints[0]))
    machine->start_joints = route->own_start_joints;
}

void cornu_machine_init(CornuMachine *machine, const CornuVehicle *vehicle) {
  *machine = (CornuMachine){.vehicle = vehicle, .start_joints = vehicle->start_joints};
  cornu_machine_add_channel(machine, N_("Distance"), 0, CORNU_UNIT_LENGTH, CORNU_SOURCE_BIT(TRAVEL));
  cornu_machine_add_channel(machine, N_("Heading"), 0, CORNU_UNIT_ANGLE, CORNU_SOURCE_BIT(HEADING));
  cornu_machine_add_channel(machine, N_("Lateral acceleration"), 0, CORNU_UNIT_ACCELERATION, 0);
  cornu_machine_add_channel(machine, N_("Chord error"), 0, CORNU_UNIT_LENGTH, 0);

  cornu_machine_add_bound(machine, CORNU_LIMIT_SPEED, 0, CORNU_CHANNEL_TRAVEL, 1);
  cornu_machine_add_bound(machine, CORNU_LIMIT_ACCELERATION, 0, CORNU_CHANNEL_TRAVEL, 2);
  cornu_machine_add_bound(machine, CORNU_LIMIT_DECELERATION, 0, CORNU_CHANNEL_TRAVEL, 2);
  cornu_machine_add_bound(machine, CORNU_LIMIT_JERK, 0, CORNU_CHANNEL_TRAVEL, 3);
  cornu_machine_add_bound(machine, CORNU_LIMIT_REVERSE_SPEED, 0, CORNU_CHANNEL_TRAVEL, 1);
  cornu_machine_add_bound(machine, CORNU_LIMIT_LATERAL_ACCELERATION, 0, CORNU_CHANNEL_LATERAL, 2);
  cornu_machine_add_bound(machine, CORNU_LIMIT_YAW_RATE, 0, CORNU_CHANNEL_HEADING, 1);
  cornu_machine_add_bound(machine, CORNU_LIMIT_YAW_ACCELERATION, 0, CORNU_CHANNEL_HEADING, 2);
  cornu_machine_add_bound(machine, CORNU_LIMIT_CHORD_ERROR, 0, CORNU_CHANNEL_CHORD, 2);
  vehicle->type->kinematics->describe(machine);
}

guint cornu_machine_add_channel(CornuMachine *machine, const char *title, guint number, CornuUnit unit, guint sources) {
  g_assert(machine->n_channels < CORNU_MAX_CHANNELS);
  machine->channels[machine->n_channels] = (CornuChannel){title, number, unit, .is_load = sources == 0};
  machine->sources[machine->n_channels] = sources;
  return machine->n_channels++;
}

void cornu_machine_add_bound(CornuMachine *machine, CornuLimitId limit, guint component, guint channel, guint order) {
  g_assert(machine->n_bounds < CORNU_MAX_BOUNDS);
  machine->bounds[machine->n_bounds++] = (CornuBound){limit, component, channel, order};
}

void cornu_machine_add_rate_bounds(CornuMachine *machine, CornuLimitId speed, guint component, guint channel) {
  for (guint order = 1; order <= 3; order++)
    cornu_machine_add_bound(machine, speed + order - 1, component, channel, order);
}

void cornu_machine_add_column(CornuMachine *machine, const char *name, guint number, guint channel, guint order) {
  g_assert(machine->n_columns < CORNU_MAX_COLUMNS);
  CornuColumn *column = &machine->columns[machine->n_columns++];
  *column = (CornuColumn){.channel = channel, .order = order};
  if (number > 0)
    g_snprintf(column->name, sizeof column->name, "%s%u", name, number);
  else
    g_strlcpy(column->name, name, sizeof column->name);
}
