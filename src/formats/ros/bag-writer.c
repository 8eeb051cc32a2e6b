/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a ROS 2 bag that holds the path, velocity commands or a joint trajectory. */
#include "formats/ros/ros.h"

#include "document/error.h"
#include "formats/fits.h"
#include "formats/losses.h"
#include "formats/ros/joint-points.h"
#include "formats/ros/mcap.h"

#include <glib/gi18n-lib.h>

#define NESTED(type) "================================================================================\nMSG: " type "\n"
#define TIME_FIELDS "int32 sec\nuint32 nanosec\n"
#define XYZ_FIELDS "float64 x\nfloat64 y\nfloat64 z\n"
#define HEADER_TYPES                                                                                                   \
  NESTED("std_msgs/Header")                                                                                            \
  "builtin_interfaces/Time stamp\nstring frame_id\n" NESTED("builtin_interfaces/Time") TIME_FIELDS
#define TWIST_FIELDS                                                                                                   \
  "geometry_msgs/Vector3 linear\ngeometry_msgs/Vector3 angular\n" NESTED("geometry_msgs/Vector3") XYZ_FIELDS

// clang-format off
static const char path_definition[] =
    "std_msgs/Header header\ngeometry_msgs/PoseStamped[] poses\n"
    HEADER_TYPES
    NESTED("geometry_msgs/PoseStamped") "std_msgs/Header header\ngeometry_msgs/Pose pose\n"
    NESTED("geometry_msgs/Pose") "geometry_msgs/Point position\ngeometry_msgs/Quaternion orientation\n"
    NESTED("geometry_msgs/Point") XYZ_FIELDS
    NESTED("geometry_msgs/Quaternion") XYZ_FIELDS "float64 w\n";

static const char twist_stamped_definition[] =
    "std_msgs/Header header\ngeometry_msgs/Twist twist\n"
    HEADER_TYPES
    NESTED("geometry_msgs/Twist") TWIST_FIELDS;

static const char joint_trajectory_definition[] =
    "std_msgs/Header header\nstring[] joint_names\ntrajectory_msgs/JointTrajectoryPoint[] points\n"
    HEADER_TYPES
    NESTED("trajectory_msgs/JointTrajectoryPoint")
    "float64[] positions\nfloat64[] velocities\nfloat64[] accelerations\nfloat64[] effort\n"
    "builtin_interfaces/Duration time_from_start\n"
    NESTED("builtin_interfaces/Duration") TIME_FIELDS;
// clang-format on

typedef struct {
  const CornuExport *export;
  CornuRows rows;
  CornuMcap mcap;
} Bag;

/* A kind of message: `begin` comes before the rows, and `add` with each unless it is NULL. */
typedef struct {
  CornuMcapChannel channel;
  gboolean (*fits)(const CornuVehicle *vehicle);
  gboolean (*begin)(Bag *bag, GError **error);
  void (*add)(Bag *bag, const CornuState *state);
  gboolean one_message; /* `begin` opens it, and any rows are an array inside it */
} Content;

static void put_header(Bag *bag, double t, const char *frame) {
  cornu_mcap_put_time(&bag->mcap, cornu_ros_time(t));
  cornu_mcap_put_string(&bag->mcap, frame);
}

static gboolean begin_path(Bag *bag, GError **error) {
  cornu_ros_warn_for_path(bag->export);
  cornu_mcap_begin_message(&bag->mcap, cornu_ros_time(0));
  put_header(bag, 0, cornu_ros_frame(bag->export));
  cornu_mcap_put_u32(&bag->mcap, bag->rows.count);
  return TRUE;
}

static void add_pose(Bag *bag, const CornuState *state) {
  const double pose[] = {state->x, state->y, 0, 0, 0, sin(state->heading / 2), cos(state->heading / 2)};
  put_header(bag, state->t, cornu_ros_frame(bag->export));
  cornu_mcap_put_doubles(&bag->mcap, pose, G_N_ELEMENTS(pose));
}

static gboolean begin_twists(Bag *bag, GError **error) {
  cornu_export_warn_of_losses(bag->export, CORNU_LOSS_MARKS);
  if (bag->export->plan->route.end_speed > 0)
    cornu_warn(bag->export->warnings,
               _("The route ends moving, so the last velocity command does not stop the vehicle."));
  return TRUE;
}

/* In the frame of the vehicle, as velocity commands are. */
static void put_twist(Bag *bag, const CornuState *state) {
  CornuVec2 velocity = {state->speed, 0};
  if (bag->export->plan->vehicle.type->heading != CORNU_HEADING_FOLLOWS_PATH)
    velocity = cornu_vec2_rotate((CornuVec2){state->vx, state->vy}, cornu_vec2_unit(-state->heading));
  const double twist[] = {velocity.x, velocity.y, 0, 0, 0, state->yaw_rate};
  cornu_mcap_put_doubles(&bag->mcap, twist, G_N_ELEMENTS(twist));
  cornu_mcap_end_message(&bag->mcap);
}

static void add_twist(Bag *bag, const CornuState *state) {
  cornu_mcap_begin_message(&bag->mcap, cornu_ros_time(state->t));
  put_twist(bag, state);
}

/* A stamp of zero means "now" to a controller, which would drop any stamp from 1970 as too old. */
static void add_stamped_twist(Bag *bag, const CornuState *state) {
  cornu_mcap_begin_message(&bag->mcap, cornu_ros_time(state->t));
  put_header(bag, 0, cornu_text_or(bag->export->settings->frame_id, "base_link"));
  put_twist(bag, state);
}

static void put_joint_point(Bag *bag, guint n_joints, const CornuTimedPoint *timed) {
  for (guint order = 0; order < G_N_ELEMENTS(timed->point.order); order++) {
    cornu_mcap_put_u32(&bag->mcap, n_joints);
    cornu_mcap_put_doubles(&bag->mcap, timed->point.order[order], n_joints);
  }
  cornu_mcap_put_u32(&bag->mcap, 0); /* efforts */
  cornu_mcap_put_time(&bag->mcap, cornu_ros_time(timed->t));
}

static gboolean put_joint_trajectory(Bag *bag, GError **error) {
  CornuJoints joints = cornu_joints_of(&bag->export->plan->vehicle);
  g_auto(GStrv) names = cornu_ros_dup_joint_names(bag->export, &joints, error);
  g_autoptr(GArray) points = names != NULL ? cornu_joint_points_new(bag->export, &joints, error) : NULL;
  if (points == NULL)
    return FALSE;
  cornu_ros_warn_for_joints(bag->export);
  cornu_mcap_begin_message(&bag->mcap, cornu_ros_time(0));
  put_header(bag, 0, "");
  cornu_mcap_put_u32(&bag->mcap, joints.count);
  for (guint i = 0; i < joints.count; i++)
    cornu_mcap_put_string(&bag->mcap, names[i]);
  cornu_mcap_put_u32(&bag->mcap, points->len);
  for (guint i = 0; i < points->len; i++)
    put_joint_point(bag, joints.count, &g_array_index(points, CornuTimedPoint, i));
  return TRUE;
}

static const Content contents[] = {
    [CORNU_ROS_MESSAGE_PATH] = {{"nav_msgs/msg/Path", path_definition, "/plan"}, NULL, begin_path, add_pose, TRUE},
    [CORNU_ROS_MESSAGE_TWIST] = {{"geometry_msgs/msg/Twist", TWIST_FIELDS, "/cmd_vel"},
                                 cornu_fits_mobile,
                                 begin_twists,
                                 add_twist},
    [CORNU_ROS_MESSAGE_TWIST_STAMPED] = {{"geometry_msgs/msg/TwistStamped", twist_stamped_definition, "/cmd_vel"},
                                         cornu_fits_mobile,
                                         begin_twists,
                                         add_stamped_twist},
    [CORNU_ROS_MESSAGE_JOINT_TRAJECTORY] = {{"trajectory_msgs/msg/JointTrajectory", joint_trajectory_definition,
                                             "/joint_trajectory_controller/joint_trajectory"},
                                            cornu_fits_machine,
                                            put_joint_trajectory,
                                            NULL,
                                            TRUE},
};

static const Content *choose_content(const CornuExport *export, GError **error) {
  const CornuVehicle *vehicle = &export->plan->vehicle;
  int message = export->settings->message;
  if (message <= CORNU_ROS_MESSAGE_AUTO)
    message = vehicle->type->n_joints > 0 ? CORNU_ROS_MESSAGE_JOINT_TRAJECTORY : CORNU_ROS_MESSAGE_PATH;
  const Content *content = &contents[message];
  if (content->fits == NULL || content->fits(vehicle))
    return content;
  g_set_error(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
              _("The message %s does not fit a vehicle of type “%s”. Change the export setting “message”."),
              content->channel.type, vehicle->type->id);
  return NULL;
}

static gboolean write_bag(const CornuExport *export, GString *out, GError **error) {
  Bag bag = {export};
  const Content *content = choose_content(export, error);
  if (content == NULL || !cornu_ros_rows_init(&bag.rows, export, error))
    return FALSE;
  CornuMcapChannel channel = content->channel;
  channel.topic = cornu_text_or(export->settings->topic, channel.topic);
  if (!g_regex_match_simple("^/?[A-Za-z_][A-Za-z0-9_]*(/[A-Za-z_][A-Za-z0-9_]*)*\\z", channel.topic, 0, 0)) {
    return cornu_fail(error, _("“%s” is no ROS topic: use letters, digits and underscores between slashes."),
                      channel.topic);
  }

  cornu_mcap_begin(&bag.mcap, out, channel);
  if (!content->begin(&bag, error))
    return FALSE;
  for (guint i = 0; content->add != NULL && i < bag.rows.count; i++) {
    CornuState state;
    if (!cornu_rows_state(&bag.rows, i, &state, error))
      return FALSE;
    content->add(&bag, &state);
  }
  if (content->one_message)
    cornu_mcap_end_message(&bag.mcap);
  cornu_mcap_end(&bag.mcap);
  return TRUE;
}

const CornuFormat cornu_format_mcap = {
    .id = "mcap",
    .title = N_("ROS 2 bag (MCAP)"),
    .suffixes = (const char *const[]){".mcap", NULL},
    .loses = N_("It has no events. Velocity commands are played without feedback, so the vehicle drifts."),
    .options = (const char *const[]){"period", "message", "topic", "frame_id", "joint_names", NULL},
    .write = write_bag,
    .binary = TRUE,
};
