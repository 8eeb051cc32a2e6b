/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses the points of a joint trajectory so that the controller's splines between them keep the limits. */
#pragma once

#include "formats/ros/spline.h"
#include "formats/writer.h"

/* CornuTimedPoint: the rows, and more points wherever a spline would exceed a limit. A row gives way to one that is
 * needed right beside it. Warns of any excess that remains. */
GArray *cornu_joint_points_new(const CornuExport *export, const CornuJoints *joints, GError **error);
