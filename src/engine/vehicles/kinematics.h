/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What each vehicle type gives the course: its channels, and how they follow from a pose. */
#pragma once

#include "engine/math/lanes.h"
#include "engine/model/route.h"
#include "engine/vehicles/chain.h"
#include "engine/vehicles/channel.h"

/* What a vehicle can change without leaving its place on the canvas. The last four are an arm's tool. */
typedef enum {
  CORNU_STANCE_HEADING,
  CORNU_STANCE_STEERING,
  CORNU_STANCE_HEIGHT,
  CORNU_STANCE_ROLL,
  CORNU_STANCE_PITCH,
  CORNU_STANCE_YAW,
  CORNU_N_STANCES,
} CornuStanceId;

/* What a waypoint asks for, in m or rad; NAN for a heading that it leaves free, and for the steering. */
double cornu_waypoint_stance(const CornuWaypoint *waypoint, CornuStanceId id);

/* Derivatives are by the coordinate of a stretch. */
typedef struct {
  CornuJet x, y;
  CornuJet advance;   /* distance along the nose, falling in reverse */
  CornuJet curvature; /* as CornuPlace has it; the third derivative is unknown */
  CornuJet stance[CORNU_N_STANCES];
  CornuJet joints[CORNU_MAX_JOINTS]; /* what `solve` found */
} CornuPose;

/* Those of four places that are driven through. */
typedef struct {
  CornuJetLanes x, y, advance, curvature;
} CornuPoseLanes;

/* The parts of a pose that a channel is made from, and so jumps with. */
typedef enum {
  CORNU_SOURCE_TRAVEL,
  CORNU_SOURCE_ADVANCE,
  CORNU_SOURCE_POSITION,
  CORNU_SOURCE_HEADING,
  CORNU_SOURCE_STEERING,
  CORNU_N_SOURCES,
} CornuSource;

#define CORNU_SOURCE_BIT(source) (1U << CORNU_SOURCE_##source)

typedef enum {
  CORNU_NOSE_FIXED,
  CORNU_NOSE_ALONG_PATH,
  CORNU_NOSE_BY_WAYPOINTS, /* interpolated between their headings */
  CORNU_NOSE_SOLVED,       /* it is the first of the pose's joints */
} CornuNose;

/* A vehicle, worked out for planning. */
typedef struct {
  const CornuVehicle *vehicle;
  CornuNose nose;
  double wheelbase;    /* 0 unless it steers */
  gboolean moves_tool; /* waypoints set a height and a posture */
  guint n_solved;      /* the joints that `solve` finds */
  CornuChain chain;
  const double *start_joints; /* the vehicle's, or those of its route */

  CornuChannel channels[CORNU_MAX_CHANNELS];
  guint sources[CORNU_MAX_CHANNELS]; /* CORNU_SOURCE_BIT; none for a load */
  guint n_channels;
  CornuBound bounds[CORNU_MAX_BOUNDS]; /* every one that a limit could set */
  guint n_bounds;
  CornuColumn columns[CORNU_MAX_COLUMNS];
  guint n_columns;
} CornuMachine;

typedef enum { CORNU_SOLVED, CORNU_OUT_OF_REACH, CORNU_SINGULAR } CornuSolution;

struct CornuKinematics {
  /* Adds the type's own channels, bounds and columns. */
  void (*describe)(CornuMachine *machine);

  /* The rest may be NULL. */
  char *(*dup_fault)(const CornuVehicle *vehicle, const CornuLimits *limits);

  /* Fills the type's own channels; the loads among them only when asked. */
  void (*eval)(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels);

  /* The joints with which to begin at `pose`, as a guess for `solve`. */
  CornuSolution (*choose)(const CornuMachine *machine, const CornuPose *pose, double *joints);

  /* Sets the pose's joints, on the branch of `guess`. `handedness` gets a number whose sign changes only across
   * a singularity. */
  CornuSolution (*solve)(const CornuMachine *machine, const double *guess, CornuPose *pose, double *handedness);

  /* A sentence or two on why `solve` failed, and what to try. */
  char *(*explain)(const CornuMachine *machine, CornuSolution failure);

  /* As `eval` at four places, for the channels that can have a bound; the common ones are already filled in. Only for
   * a type whose pose follows from the path alone. */
  void (*eval_pack)(const CornuMachine *machine, const CornuPoseLanes *pose, CornuJetLanes *channels);
};

/* It borrows the vehicle, which must have no fault. */
void cornu_machine_init(CornuMachine *machine, const CornuVehicle *vehicle);
void cornu_machine_take_route(CornuMachine *machine, const CornuRoute *route);

/* Returns the channel's index. With no `sources` it is a load. */
guint cornu_machine_add_channel(CornuMachine *machine, const char *title, guint number, CornuUnit unit, guint sources);
void cornu_machine_add_bound(CornuMachine *machine, CornuLimitId limit, guint component, guint channel, guint order);

/* Bounds on speed, acceleration and jerk, from three limits in a row. */
void cornu_machine_add_rate_bounds(CornuMachine *machine, CornuLimitId speed, guint component, guint channel);

/* A `number` above 0 is appended to the name. */
void cornu_machine_add_column(CornuMachine *machine, const char *name, guint number, guint channel, guint order);

/* `describe`, `dup_fault` and `eval` for a type whose channels are the joints of its chain. */
void cornu_joints_describe(CornuMachine *machine);
char *cornu_joints_dup_fault(const CornuVehicle *vehicle, const CornuLimits *limits);
void cornu_joints_eval(const CornuMachine *machine, const CornuPose *pose, gboolean loads, CornuJet *channels);

/* The steering angle that drives a curvature. */
static inline CornuJet cornu_machine_steering(const CornuMachine *machine, CornuJet curvature) {
  return cornu_jet_atan2(cornu_jet_scale(curvature, machine->wheelbase), cornu_jet_constant(1));
}

/* The angle that points like `angle` and is nearest to `near`. */
static inline double cornu_angle_near(double angle, double near) {
  return angle + 2 * G_PI * nearbyint((near - angle) / (2 * G_PI));
}

#define CORNU_BODY_KEYS "length", "width", "offset", "points"
#define CORNU_JOINT_KEYS "joint_min_deg", "joint_max_deg", "link_masses", "joint_inertia", "payload"

/* CORNU_LIMIT_BIT of the limits from `first` to `last`. */
#define CORNU_LIMIT_BITS(first, last) (2 * CORNU_LIMIT_BIT(CORNU_LIMIT_##last) - CORNU_LIMIT_BIT(CORNU_LIMIT_##first))
#define CORNU_COMMON_LIMITS CORNU_LIMIT_BITS(SPEED, CONTROL_PERIOD)
