/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The keys of a vehicle. */
#include "engine/vehicles/vehicle.h"

#include <glib/gi18n-lib.h>

/* The member is named like its key. */
#define FIELD(record, member, field_kind, field_unit, ...)                                                             \
  {                                                                                                                    \
    .key = #member, .kind = CORNU_FIELD_##field_kind, .offset = offsetof(record, member),                              \
    .unit = CORNU_UNIT_##field_unit, __VA_ARGS__                                                                       \
  }
#define NOT_NEGATIVE .maximum = CORNU_MAX_MAGNITUDE

static const CornuField dh_fields[] = {
    FIELD(CornuDhRow, a, NUMBER, LENGTH, .title = N_("Length a"), .help = N_("Along the link’s x axis."),
          .required = TRUE, .fallback = NAN),
    FIELD(CornuDhRow, d, NUMBER, LENGTH, .title = N_("Offset d"), .help = N_("Along the joint’s axis."),
          .required = TRUE, .fallback = NAN),
    FIELD(CornuDhRow, alpha_deg, NUMBER, DEGREES, .title = N_("Twist"), .help = N_("About the link’s x axis."),
          .required = TRUE, .fallback = NAN),
    FIELD(CornuDhRow, centre, NUMBERS, LENGTH, .title = N_("Centre of mass"),
          .help = N_("In the link’s frame. Without it, halfway along the link."), .count = 3, .fallback = NAN),
    FIELD(CornuDhRow, inertia, NUMBERS, INERTIA, .title = N_("Inertia"),
          .help = N_("About the centre of mass, along the link’s axes. Without it, that of a thin rod."), .count = 3,
          NOT_NEGATIVE, .fallback = NAN),
    {NULL},
};

static const CornuField plane_fields[] = {
    FIELD(CornuPlane, x, NUMBER, LENGTH, .title = N_("X"), .help = N_("Of the canvas’s origin, in the base frame.")),
    FIELD(CornuPlane, y, NUMBER, LENGTH, .title = N_("Y"), .help = N_("Of the canvas’s origin, in the base frame.")),
    FIELD(CornuPlane, z, NUMBER, LENGTH, .title = N_("Z"), .help = N_("Of the canvas’s origin, in the base frame.")),
    FIELD(CornuPlane, roll_deg, NUMBER, DEGREES, .title = N_("Roll"),
          .help = N_("About the base’s x axis, applied first.")),
    FIELD(CornuPlane, pitch_deg, NUMBER, DEGREES, .title = N_("Pitch"),
          .help = N_("About the base’s y axis, applied second.")),
    FIELD(CornuPlane, yaw_deg, NUMBER, DEGREES, .title = N_("Yaw"),
          .help = N_("About the base’s z axis, applied last.")),
    {NULL},
};

const CornuField cornu_motor_fields[] = {
    FIELD(CornuMotor, mass, NUMBER, MASS, .title = N_("Mass"), .help = N_("Of the whole vehicle with its load."),
          .positive = TRUE, .fallback = NAN),
    FIELD(CornuMotor, inertia, NUMBER, INERTIA, .title = N_("Inertia"),
          .help = N_("Of the whole vehicle, about the vertical through its origin."), NOT_NEGATIVE),
    FIELD(CornuMotor, wheel_radius, NUMBER, LENGTH, .title = N_("Wheel radius"), .help = N_("Of a driven wheel."),
          .positive = TRUE, .fallback = NAN),
    FIELD(CornuMotor, gear_ratio, NUMBER, NONE, .title = N_("Gear ratio"),
          .help = N_("Turns of a motor for one turn of its wheel."), .positive = TRUE, .fallback = 1),
    FIELD(CornuMotor, resistance, NUMBER, RESISTANCE, .title = N_("Resistance"), .help = N_("Of one motor’s winding."),
          NOT_NEGATIVE, .fallback = NAN),
    FIELD(CornuMotor, torque_constant, NUMBER, TORQUE_CONSTANT, .title = N_("Torque constant"),
          .help = N_("Of one motor; it is also its back-EMF constant."), .positive = TRUE, .fallback = NAN),
    FIELD(CornuMotor, rolling_resistance, NUMBER, NONE, .title = N_("Rolling resistance"),
          .help = N_("The force against rolling, as a share of the weight."), .maximum = 1),
    FIELD(CornuMotor, regeneration, FLAG, NONE, .title = N_("Regeneration"),
          .help = N_("Braking returns energy to the battery.")),
    {NULL},
};

const CornuField cornu_tracking_fields[] = {
    FIELD(CornuTrackingSettings, period, NUMBER, TIME, .title = N_("Controller period"),
          .help = N_("The time between two commands."), .minimum = 0.001, .maximum = 10, .fallback = 0.05),
    FIELD(CornuTrackingSettings, horizon, INTEGER, NONE, .title = N_("Horizon"),
          .help = N_("How many periods the controller looks ahead."), .minimum = 2, .maximum = 50, .fallback = 20),
    FIELD(CornuTrackingSettings, lag, NUMBER, TIME, .title = N_("Actuator lag"),
          .help = N_("The time constant with which drive and steering follow a command."), .maximum = 10,
          .fallback = 0.1),
    FIELD(CornuTrackingSettings, position_noise, NUMBER, LENGTH, .title = N_("Position noise"),
          .help = N_("The standard deviation of the measured x and y."), .maximum = 100, .fallback = 0.005),
    FIELD(CornuTrackingSettings, heading_noise_deg, NUMBER, DEGREES, .title = N_("Heading noise"),
          .help = N_("The standard deviation of the measured heading."), .maximum = 90, .fallback = 0.2),
    FIELD(CornuTrackingSettings, seed, INTEGER, NONE, .title = N_("Seed"),
          .help = N_("The same seed gives the same noise."), .maximum = G_MAXUINT32, .fallback = 1),
    {NULL},
};

static const char *const facings[] = {"waypoints", "path", "point", NULL};
static const char *const elbows[] = {"right", "left", NULL};

const CornuField cornu_vehicle_fields[] = {
    FIELD(CornuVehicle, track_width, NUMBER, LENGTH, .title = N_("Track width"),
          .help = N_("The distance between the two wheels."), .positive = TRUE, .fallback = NAN),
    FIELD(CornuVehicle, wheelbase, NUMBER, LENGTH, .title = N_("Wheelbase"),
          .help = N_("From the fixed axle to the steered wheel."), .positive = TRUE, .fallback = NAN),
    FIELD(CornuVehicle, link_lengths, NUMBERS, LENGTH, .title = N_("Link lengths"),
          .help = N_("From the base to the elbow, and from the elbow to the tool."), .count = 2, .positive = TRUE,
          .fallback = NAN),
    FIELD(CornuVehicle, base, NUMBERS, LENGTH, .title = N_("Base"),
          .help = N_("Where the first joint stands on the canvas."), .count = 2),
    FIELD(CornuVehicle, elbow, CHOICE, NONE, .title = N_("Elbow"),
          .help = N_("A right elbow keeps the second joint above zero."), .choices = elbows),
    FIELD(CornuVehicle, dh, OBJECTS, NONE, .title = N_("Links"),
          .help = N_("Standard Denavit–Hartenberg parameters, one row for each joint."), .count = CORNU_MAX_JOINTS,
          .size = sizeof(CornuDhRow), .members = dh_fields),
    FIELD(CornuVehicle, plane, OBJECT, NONE, .title = N_("Drawing plane"),
          .help = N_("The canvas’s frame in the arm’s base frame."), .size = sizeof(CornuPlane),
          .members = plane_fields),
    FIELD(CornuVehicle, start_joints, NUMBERS, ANGLE, .title = N_("Start joints"),
          .help = N_("The arm starts in the posture nearest to these. Without them, elbow up."), .minimum = -100,
          .maximum = 100, .fallback = NAN),
    FIELD(CornuVehicle, joint_min_deg, NUMBERS, DEGREES, .title = N_("Least joint angles"),
          .help = N_("The lower end of each joint’s range."), .minimum = -3600, .maximum = 3600, .fallback = NAN),
    FIELD(CornuVehicle, joint_max_deg, NUMBERS, DEGREES, .title = N_("Greatest joint angles"),
          .help = N_("The upper end of each joint’s range."), .minimum = -3600, .maximum = 3600, .fallback = NAN),
    FIELD(CornuVehicle, link_masses, NUMBERS, MASS, .title = N_("Link masses"),
          .help = N_("With these, joint torques are worked out and can be limited."), NOT_NEGATIVE, .fallback = NAN),
    FIELD(CornuVehicle, joint_inertia, NUMBERS, INERTIA, .title = N_("Drive inertia"),
          .help = N_("Of each motor and gearbox, as felt at its joint."), NOT_NEGATIVE),
    FIELD(CornuVehicle, payload, NUMBER, MASS, .title = N_("Payload"), .help = N_("A mass carried at the tool."),
          NOT_NEGATIVE),
    FIELD(CornuVehicle, modules, POINTS, LENGTH, .title = N_("Modules"),
          .help = N_("Where each wheel module is, forward and left of the origin.")),
    FIELD(CornuVehicle, facing, CHOICE, NONE, .title = N_("Facing"),
          .help = N_("Turn between the waypoints’ headings, face along the path, or face a point."),
          .choices = facings),
    FIELD(CornuVehicle, facing_point, NUMBERS, LENGTH, .title = N_("Point to face"),
          .help = N_("Used when the vehicle faces a point."), .count = 2),
    FIELD(CornuVehicle, length, NUMBER, LENGTH, .title = N_("Length"), .help = N_("Of the footprint, along the nose."),
          .positive = TRUE, .fallback = NAN),
    FIELD(CornuVehicle, width, NUMBER, LENGTH, .title = N_("Width"), .help = N_("Of the footprint, across the nose."),
          .positive = TRUE, .fallback = NAN),
    FIELD(CornuVehicle, offset, NUMBERS, LENGTH, .title = N_("Footprint offset"),
          .help = N_("The footprint’s centre, forward and left of the origin."), .count = 2),
    FIELD(CornuVehicle, fork_length, NUMBER, LENGTH, .title = N_("Fork length"),
          .help = N_("How much of the footprint, from its rear, is drawn as forks."), NOT_NEGATIVE),
    FIELD(CornuVehicle, points, NAMED_POINTS, LENGTH, .title = N_("Named points"),
          .help = N_("Places on the body, forward and left of the origin, that a waypoint can position.")),
    FIELD(CornuVehicle, motor, OBJECT, NONE, .title = N_("Motors"),
          .help = N_("A DC motor model, for voltage, current and energy."), .size = sizeof(CornuMotor),
          .members = cornu_motor_fields),
    FIELD(CornuVehicle, tracking, OBJECT, NONE, .title = N_("Tracking"),
          .help = N_("The controller, lag and noise of the tracking simulation."),
          .size = sizeof(CornuTrackingSettings), .members = cornu_tracking_fields),
    {NULL},
};
