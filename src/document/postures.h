/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes down the postures in which an arm starts, so that no later edit or release picks others. */
#pragma once

#include "document/project.h"

/* The project, or for an arm without start_joints a copy that has them and makes the same motions. The vehicle gets
 * those of the first route, and a route gets its own where these would start it in another posture. */
CornuProject *cornu_project_dup_with_postures(const CornuProject *project);
