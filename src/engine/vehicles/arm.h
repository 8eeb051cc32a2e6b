/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The six-joint arm's choice of posture. */
#pragma once

#include "engine/model/route.h"
#include "engine/vehicles/vehicle.h"

/* The joints with which an arm begins `route`, which has a waypoint and whose path starts at `start`. FALSE when that
 * is out of reach. */
gboolean cornu_arm_find_start_joints(const CornuVehicle *vehicle, const CornuRoute *route, CornuVec2 start,
                                     double joints[CORNU_MAX_JOINTS]);
