/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What ROS messages hold, whichever way they are written. */
#pragma once

#include "formats/joints.h"
#include "formats/writer.h"

typedef struct {
  guint32 sec, nanosec;
} CornuRosTime;

/* Like cornu_rows_init(), but it also fails when a stamp cannot hold the last time. */
gboolean cornu_ros_rows_init(CornuRows *rows, const CornuExport *export, GError **error);
CornuRosTime cornu_ros_time(double t);

/* The time that the stamp of `t` stands for. */
double cornu_ros_round_time(double t);

static inline const char *cornu_ros_frame(const CornuExport *export) {
  return cornu_text_or(export->settings->frame_id, "map");
}

/* One distinct name for each joint, from the settings or else the usual ones. */
GStrv cornu_ros_dup_joint_names(const CornuExport *export, const CornuJoints *joints, GError **error);

/* These warn of what the message leaves out, or its receiver will object to. */
void cornu_ros_warn_for_path(const CornuExport *export);
void cornu_ros_warn_for_joints(const CornuExport *export);
