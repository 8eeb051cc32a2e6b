/* SPDX-License-Identifier: GPL-3.0-or-later */
/* ROS 2 messages, as YAML for the command line and as a bag. */
#pragma once

#include "formats/format.h"

extern const CornuFormat cornu_format_ros_path, cornu_format_ros_joint_trajectory, cornu_format_mcap;
