/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shape of a vehicle, for drawing it and for keeping it clear of obstacles. Body coordinates are forward and
 * left of the origin, in m. */
#pragma once

#include "engine/math/vec3.h"
#include "engine/vehicles/vehicle.h"

/* A rectangle in body coordinates. */
typedef struct {
  double length, width;
  CornuVec2 centre;
} CornuFootprint;

/* A size that is not given is what the wheels span: a square of the track width, a car's wheelbase by half of it,
 * or the box around the modules. For a tool, and a holonomic base without modules, it is 0. */
CornuFootprint cornu_vehicle_footprint(const CornuVehicle *vehicle);

typedef enum {
  CORNU_WHEEL_FIXED,
  CORNU_WHEEL_STEERED, /* turned by the steering channel */
  CORNU_WHEEL_MODULE,  /* it points along its own velocity */
} CornuWheelKind;

typedef struct {
  CornuWheelKind kind;
  CornuVec2 at; /* body coordinates */
} CornuWheel;

/* Returns their count. A car has four wheels, or three when it has forks. */
guint cornu_vehicle_list_wheels(const CornuVehicle *vehicle, CornuWheel wheels[CORNU_MAX_MODULES]);

typedef struct {
  CornuVec2 centre;
  double inner, outer;
} CornuRing;

CornuRing cornu_scara_reach(const CornuVehicle *vehicle);

#define CORNU_MAX_SKELETON_POINTS (2 * CORNU_MAX_JOINTS + 1)

/* An arm of either kind in `state`, as a line from base to tool, in canvas coordinates with z above the plane.
 * Point 2·i is the origin of joint i + 1, and the point after it is where that link's offset ends and its length
 * begins; neighbours may coincide. Returns the count: 2 · joints + 1. */
guint cornu_vehicle_skeleton(const CornuVehicle *vehicle, const CornuState *state,
                             CornuVec3 points[CORNU_MAX_SKELETON_POINTS]);
