/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shape of a vehicle. */
#include "engine/vehicles/outline.h"

#include "engine/trajectory.h"
#include "engine/vehicles/chain.h"

static CornuFootprint span_of_wheels(const CornuVehicle *vehicle) {
  CornuFootprint span = {0};
  if (vehicle->type == &cornu_differential_type) {
    span.length = span.width = vehicle->track_width;
  } else if (vehicle->type == &cornu_car_type) {
    span = (CornuFootprint){vehicle->wheelbase, vehicle->wheelbase / 2, {vehicle->wheelbase / 2, 0}};
  } else if (vehicle->type == &cornu_omni_type) {
    for (guint i = 0; vehicle->modules && i < vehicle->modules->len; i++) {
      CornuVec2 at = g_array_index(vehicle->modules, CornuVec2, i);
      span.length = fmax(span.length, 2 * fabs(at.x));
      span.width = fmax(span.width, 2 * fabs(at.y));
    }
  }
  return span;
}

CornuFootprint cornu_vehicle_footprint(const CornuVehicle *vehicle) {
  CornuFootprint span = span_of_wheels(vehicle);
  return (CornuFootprint){
      cornu_number_or(vehicle->length, span.length),
      cornu_number_or(vehicle->width, span.width),
      {cornu_number_or(vehicle->offset[0], isnan(vehicle->length) ? span.centre.x : 0),
       cornu_number_or(vehicle->offset[1], 0)},
  };
}

guint cornu_vehicle_list_wheels(const CornuVehicle *vehicle, CornuWheel wheels[CORNU_MAX_MODULES]) {
  guint n = 0;
  if (vehicle->type == &cornu_differential_type) {
    wheels[n++] = (CornuWheel){CORNU_WHEEL_FIXED, {0, vehicle->track_width / 2}};
    wheels[n++] = (CornuWheel){CORNU_WHEEL_FIXED, {0, -vehicle->track_width / 2}};
  } else if (vehicle->type == &cornu_car_type) {
    double side = 0.42 * cornu_vehicle_footprint(vehicle).width; /* just inside the body */
    gboolean tricycle = vehicle->fork_length > 0;
    wheels[n++] = (CornuWheel){CORNU_WHEEL_FIXED, {0, side}};
    wheels[n++] = (CornuWheel){CORNU_WHEEL_FIXED, {0, -side}};
    wheels[n++] = (CornuWheel){CORNU_WHEEL_STEERED, {vehicle->wheelbase, tricycle ? 0 : side}};
    if (!tricycle)
      wheels[n++] = (CornuWheel){CORNU_WHEEL_STEERED, {vehicle->wheelbase, -side}};
  } else if (vehicle->type == &cornu_omni_type && vehicle->modules) {
    for (; n < MIN(vehicle->modules->len, CORNU_MAX_MODULES); n++)
      wheels[n] = (CornuWheel){CORNU_WHEEL_MODULE, g_array_index(vehicle->modules, CornuVec2, n)};
  }
  return n;
}

CornuRing cornu_scara_reach(const CornuVehicle *vehicle) {
  const double *lengths = vehicle->link_lengths;
  return (CornuRing){{cornu_number_or(vehicle->base[0], 0), cornu_number_or(vehicle->base[1], 0)},
                     fabs(lengths[0] - lengths[1]),
                     lengths[0] + lengths[1]};
}

guint cornu_vehicle_skeleton(const CornuVehicle *vehicle, const CornuState *state,
                             CornuVec3 points[CORNU_MAX_SKELETON_POINTS]) {
  CornuChain chain;
  double angles[CORNU_MAX_JOINTS];
  CornuFrame frames[CORNU_MAX_JOINTS + 1];
  cornu_chain_init(&chain, vehicle);
  for (guint i = 0; i < chain.n_joints; i++)
    angles[i] = state->channels[CORNU_CHANNEL_FIRST_JOINT + i].value;
  cornu_chain_place(&chain, angles, (CornuVec3){0}, frames);

  guint n = 0;
  points[n++] = frames[0].origin;
  for (guint i = 0; i < chain.n_joints; i++) {
    points[n++] = cornu_vec3_step(frames[i].origin, frames[i].z, chain.links[i].d);
    points[n++] = frames[i + 1].origin;
  }
  return n;
}
