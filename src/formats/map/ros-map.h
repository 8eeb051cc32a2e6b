/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a ROS map: a YAML file and the PGM or PNG that it names. */
#pragma once

#include "engine/routing/world.h"

CornuGrid *cornu_ros_map_load(const char *yaml_path, GPtrArray *warnings, GError **error);
