/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What ROS messages hold, whichever way they are written. */
#include "formats/ros/message.h"

#include "document/error.h"
#include "formats/losses.h"

#include <glib/gi18n-lib.h>

#define NANOSECONDS 1000000000

gboolean cornu_ros_rows_init(CornuRows *rows, const CornuExport *export, GError **error) {
  if (!cornu_rows_init(rows, export, error))
    return FALSE;
  if (rows->last_time < G_MAXINT32)
    return TRUE;
  g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE, _("A ROS message cannot hold a time of %g s."),
              rows->last_time);
  return FALSE;
}

CornuRosTime cornu_ros_time(double t) {
  gint64 total = llround(t * NANOSECONDS);
  return (CornuRosTime){total / NANOSECONDS, total % NANOSECONDS};
}

double cornu_ros_round_time(double t) {
  return round(t * NANOSECONDS) / NANOSECONDS;
}

static GStrv usual_joint_names(const CornuVehicle *vehicle, guint count) {
  if (cornu_vehicle_is_ur(vehicle))
    return g_strsplit("shoulder_pan_joint shoulder_lift_joint elbow_joint wrist_1_joint wrist_2_joint wrist_3_joint",
                      " ", -1);
  GStrv names = g_new0(char *, count + 1);
  for (guint i = 0; i < count; i++)
    names[i] = g_strdup_printf("joint%u", i + 1);
  return names;
}

GStrv cornu_ros_dup_joint_names(const CornuExport *export, const CornuJoints *joints, GError **error) {
  const char *given = cornu_text_or(export->settings->joint_names, NULL);
  if (given == NULL)
    return usual_joint_names(&export->plan->vehicle, joints->count);

  g_auto(GStrv) names = g_strsplit(given, ",", -1);
  gboolean good = g_strv_length(names) == joints->count;
  for (guint i = joints->count; good && i-- > 0;)
    good = *g_strstrip(names[i]) != '\0' && !g_strv_contains((const char *const *)names + i + 1, names[i]);
  if (good)
    return g_steal_pointer(&names);
  cornu_fail(error, _("The export setting “joint_names” must hold %u different names, separated by commas."),
             joints->count);
  return NULL;
}

/* A follower of paths ignores the stamps, and with them all of the timing. */
void cornu_ros_warn_for_path(const CornuExport *export) {
  cornu_export_warn_of_losses(export, CORNU_LOSS_MARKS | CORNU_LOSS_TOOL_POSES | CORNU_LOSS_SCHEDULE |
                                          CORNU_LOSS_MOVING_ENDS | CORNU_LOSS_LOCAL_LIMITS | CORNU_LOSS_SPOT_TURNS);
  cornu_export_warn_of_limits(export, CORNU_LIMITS_OF_PATH);
}

void cornu_ros_warn_for_joints(const CornuExport *export) {
  cornu_export_warn_of_losses(export, CORNU_LOSS_MARKS);
  if (export->plan->route.end_speed > 0)
    cornu_warn(export->warnings, _("The route ends moving, which the joint trajectory controller rejects unless its "
                                   "parameter allow_nonzero_velocity_at_trajectory_end is set."));
}
