/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/model/limit.h"

#include <glib/gi18n-lib.h>

#define ROW(id, field_kind, field_key, field_unit, ...)                                                                \
  [CORNU_LIMIT_##id] = {field_key,                                                                                     \
                        __VA_ARGS__,                                                                                   \
                        .kind = (field_kind),                                                                          \
                        .offset = offsetof(CornuLimits, value[CORNU_LIMIT_##id]),                                      \
                        .unit = CORNU_UNIT_##field_unit,                                                               \
                        .positive = TRUE,                                                                              \
                        .fallback = NAN}
#define SCALAR(id, ...) ROW(id, CORNU_FIELD_NUMBER, __VA_ARGS__)
#define PER_AXIS(id, ...) ROW(id, CORNU_FIELD_NUMBERS, __VA_ARGS__, .count = 2)
#define PER_JOINT(id, ...) ROW(id, CORNU_FIELD_NUMBERS, __VA_ARGS__)

const CornuField cornu_limit_fields[] = {
    SCALAR(SPEED, "speed", SPEED, N_("Speed"), N_("The greatest speed along the path."), .required = TRUE),
    SCALAR(ACCELERATION, "acceleration", ACCELERATION, N_("Acceleration"),
           N_("How quickly the speed along the path may rise."), .required = TRUE),
    SCALAR(DECELERATION, "deceleration", ACCELERATION, N_("Braking"),
           N_("How quickly the speed may fall. Without it, the acceleration limit applies.")),
    SCALAR(JERK, "jerk", JERK, N_("Jerk"), N_("How quickly the acceleration along the path may change.")),
    SCALAR(REVERSE_SPEED, "reverse_speed", SPEED, N_("Reverse speed"),
           N_("The greatest speed when driving backwards.")),
    SCALAR(LATERAL_ACCELERATION, "lateral_acceleration", ACCELERATION, N_("Lateral acceleration"),
           N_("The greatest acceleration across the path, in bends.")),
    SCALAR(YAW_RATE, "yaw_rate", ANGULAR_SPEED, N_("Yaw rate"), N_("How quickly the heading may change.")),
    SCALAR(YAW_ACCELERATION, "yaw_acceleration", ANGULAR_ACCELERATION, N_("Yaw acceleration"),
           N_("How quickly the yaw rate may change.")),
    SCALAR(CHORD_ERROR, "chord_error", LENGTH, N_("Chord error"),
           N_("How far a straight step of one control period may lie from the path.")),
    SCALAR(CONTROL_PERIOD, "control_period", TIME, N_("Control period"),
           N_("The time between the controller’s set points, over which the chord error is measured.")),
    SCALAR(WHEEL_SPEED, "wheel_speed", SPEED, N_("Wheel speed"), N_("The greatest ground speed of either wheel.")),
    SCALAR(WHEEL_ACCELERATION, "wheel_acceleration", ACCELERATION, N_("Wheel acceleration"),
           N_("How quickly the speed of either wheel may change.")),
    SCALAR(WHEEL_JERK, "wheel_jerk", JERK, N_("Wheel jerk"),
           N_("How quickly the acceleration of either wheel may change.")),
    SCALAR(STEERING_ANGLE, "steering_angle_deg", DEGREES, N_("Steering angle"),
           N_("How far the steered wheel turns to either side."), .maximum = 90),
    SCALAR(STEERING_RATE, "steering_rate", ANGULAR_SPEED, N_("Steering rate"),
           N_("How quickly the steering angle may change.")),
    SCALAR(MODULE_SPEED, "module_speed", SPEED, N_("Module speed"),
           N_("The greatest ground speed of any wheel module.")),
    PER_AXIS(AXIS_SPEED, "axis_speed", SPEED, N_("Axis speed"), N_("The greatest speed of the x and y axes.")),
    PER_AXIS(AXIS_ACCELERATION, "axis_acceleration", ACCELERATION, N_("Axis acceleration"),
             N_("The greatest acceleration of the x and y axes.")),
    PER_AXIS(AXIS_JERK, "axis_jerk", JERK, N_("Axis jerk"), N_("The greatest jerk of the x and y axes.")),
    PER_JOINT(JOINT_SPEED, "joint_speed", ANGULAR_SPEED, N_("Joint speed"), N_("The greatest speed of each joint.")),
    PER_JOINT(JOINT_ACCELERATION, "joint_acceleration", ANGULAR_ACCELERATION, N_("Joint acceleration"),
              N_("The greatest acceleration of each joint.")),
    PER_JOINT(JOINT_JERK, "joint_jerk", ANGULAR_JERK, N_("Joint jerk"), N_("The greatest jerk of each joint.")),
    PER_JOINT(JOINT_TORQUE, "joint_torque", TORQUE, N_("Joint torque"), N_("The greatest torque of each joint.")),
    [CORNU_N_LIMITS] = {NULL},
};

void cornu_limits_init(CornuLimits *limits) {
  for (guint id = 0; id < CORNU_N_LIMITS; id++)
    for (guint component = 0; component < CORNU_MAX_JOINTS; component++)
      limits->value[id][component] = NAN;
}
