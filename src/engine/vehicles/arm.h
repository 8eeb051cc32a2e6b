/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The six-joint arm's choice of posture. */
#pragma once

#include "engine/model/route.h"
#include "engine/vehicles/vehicle.h"

/* The joints with which an arm that has no start_joints begins `route`, for writing them down. FALSE for any other
 * vehicle, a route with no waypoint, and a first waypoint out of reach. */
gboolean cornu_arm_default_start_joints(const CornuVehicle *vehicle, const CornuRoute *route,
                                        double joints[CORNU_MAX_JOINTS]);
