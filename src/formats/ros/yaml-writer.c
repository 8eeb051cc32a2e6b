/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes ROS 2 messages as the YAML that "ros2 topic pub" and "ros2 action send_goal" read. That is YAML 1.1, in which
 * 1e-05 is a string, so no number here has an exponent. */
#include "formats/ros/ros.h"

#include "formats/fits.h"
#include "formats/ros/joint-points.h"
#include "formats/ros/message.h"

#include <glib/gi18n-lib.h>

static void append_time(GString *out, const char *key, double t) {
  CornuRosTime time = cornu_ros_time(t);
  g_string_append_printf(out, "%s: {sec: %u, nanosec: %u}", key, time.sec, time.nanosec);
}

static void append_header(GString *out, double t, const char *frame) {
  append_time(out, "header: {stamp", t);
  g_string_append(out, ", frame_id: ");
  cornu_append_quoted(out, frame);
  g_string_append_c(out, '}');
}

/* Opens the goal if one is wanted, writes the message's header, and returns the indentation of its other keys. */
static const char *begin_message(const CornuExport *export, const char *goal_key, const char *frame, GString *out) {
  gboolean goal = export->settings->goal == CORNU_FLAG_TRUE;
  if (goal)
    g_string_append_printf(out, "%s:\n  ", goal_key);
  append_header(out, 0, frame);
  g_string_append_c(out, '\n');
  return goal ? "  " : "";
}

static gboolean write_path(const CornuExport *export, GString *out, GError **error) {
  CornuRows rows;
  if (!cornu_ros_rows_init(&rows, export, error))
    return FALSE;
  cornu_ros_warn_for_path(export);

  const char *indent = begin_message(export, "path", cornu_ros_frame(export), out);
  g_string_append_printf(out, "%sposes:\n", indent);
  for (guint i = 0; i < rows.count; i++) {
    CornuState state;
    if (!cornu_rows_state(&rows, i, &state, error))
      return FALSE;
    g_string_append_printf(out, "%s- {", indent);
    append_header(out, state.t, cornu_ros_frame(export));
    cornu_append_pattern(out, ", pose: {position: {x: @, y: @, z: 0.0}, orientation: {x: 0.0, y: 0.0, z: @, w: @}}}\n",
                         state.x, state.y, sin(state.heading / 2), cos(state.heading / 2));
  }
  return TRUE;
}

/* Positions need all their digits: a spline's acceleration divides them by the square of a step that may be short. */
static void append_point(GString *out, const CornuJoints *joints, const CornuTimedPoint *timed) {
  static const char *const keys[] = {"positions", "velocities", "accelerations"};
  static const guint decimals[] = {15, 12, 9};
  for (guint order = 0; order < G_N_ELEMENTS(keys); order++) {
    g_string_append_printf(out, "%s: [", keys[order]);
    for (guint i = 0; i < joints->count; i++) {
      cornu_append_fixed(out, timed->point.order[order][i], decimals[order]);
      g_string_append(out, i + 1 < joints->count ? ", " : "], ");
    }
  }
  append_time(out, "time_from_start", timed->t);
}

static gboolean write_joint_trajectory(const CornuExport *export, GString *out, GError **error) {
  CornuJoints joints = cornu_joints_of(&export->plan->vehicle);
  g_auto(GStrv) names = cornu_ros_dup_joint_names(export, &joints, error);
  g_autoptr(GArray) points = names != NULL ? cornu_joint_points_new(export, &joints, error) : NULL;
  if (points == NULL)
    return FALSE;
  cornu_ros_warn_for_joints(export);

  const char *indent = begin_message(export, "trajectory", "", out);
  g_string_append_printf(out, "%sjoint_names: [", indent);
  for (guint i = 0; i < joints.count; i++) {
    cornu_append_quoted(out, names[i]);
    g_string_append(out, i + 1 < joints.count ? ", " : "]\n");
  }
  g_string_append_printf(out, "%spoints:\n", indent);
  for (guint i = 0; i < points->len; i++) {
    g_string_append_printf(out, "%s- {", indent);
    append_point(out, &joints, &g_array_index(points, CornuTimedPoint, i));
    g_string_append(out, "}\n");
  }
  return TRUE;
}

static const char *const suffixes[] = {".yaml", ".yml", NULL};

const CornuFormat cornu_format_ros_path = {
    .id = "ros-path",
    .title = N_("ROS 2 path (YAML)"),
    .suffixes = suffixes,
    .loses = N_("It has poses but no speeds or events. Nav2 ignores the stamps, and so the timing and the waits."),
    .options = (const char *const[]){"period", "frame_id", "goal", NULL},
    .write = write_path,
};

const CornuFormat cornu_format_ros_joint_trajectory = {
    .id = "ros-joint-trajectory",
    .title = N_("ROS 2 joint trajectory (YAML)"),
    .suffixes = suffixes,
    .loses = N_("It has no events. The controller does not check that the joints stand at the first point."),
    .options = (const char *const[]){"period", "joint_names", "goal", NULL},
    .fits = cornu_fits_machine,
    .write = write_joint_trajectory,
};
