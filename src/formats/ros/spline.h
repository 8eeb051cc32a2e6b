/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the joint trajectory controller drives between two points: for each joint, the quintic that meets their
 * positions, speeds and accelerations. */
#pragma once

#include "formats/excess.h"
#include "formats/joints.h"

typedef struct {
  double t; /* whole nanoseconds */
  CornuJointPoint point;
} CornuTimedPoint;

/* The most by which the spline exceeds a limit, beyond what the plan itself does. For the motion of the tool this is to
 * first order in the spline's error. */
CornuExcess cornu_spline_find_excess(const CornuPlan *plan, const CornuJoints *joints, const CornuTimedPoint *from,
                                     const CornuTimedPoint *to);
