/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The joints of a machine, as a controller sees them. A gantry has two, its axes. */
#pragma once

#include "engine/trajectory.h"

typedef struct {
  guint count;
  gboolean sliding; /* they are x and y */
  guint channels[CORNU_MAX_JOINTS];
} CornuJoints;

CornuJoints cornu_joints_of(const CornuVehicle *vehicle);

/* The positions, the speeds and the accelerations. */
typedef struct {
  double order[3][CORNU_MAX_JOINTS];
} CornuJointPoint;

CornuJointPoint cornu_joints_get(const CornuJoints *joints, const CornuState *state);

/* Whether the joints are laid out like those of every Universal Robots arm. */
gboolean cornu_vehicle_is_ur(const CornuVehicle *vehicle);
