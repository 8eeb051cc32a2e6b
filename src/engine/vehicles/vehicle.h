/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of vehicles. A vehicle is a list of channels and the code that works them out from a pose. */
#pragma once

#include "engine/math/jet.h"
#include "engine/model/limit.h"

typedef struct CornuVehicleType CornuVehicleType;
typedef struct CornuKinematics CornuKinematics;
typedef struct CornuState CornuState;

typedef struct {
  double a, d, alpha_deg;
  double centre[3], inertia[3]; /* of the link's mass, along the axes of its own frame */
} CornuDhRow;

typedef struct {
  double x, y, z, roll_deg, pitch_deg, yaw_deg;
} CornuPlane;

/* The drive of a wheeled vehicle, for its energy. */
typedef struct {
  double mass, inertia, wheel_radius, gear_ratio, resistance, torque_constant, rolling_resistance;
  CornuFlag regeneration;
} CornuMotor;

/* The controller and the faults with which tracking is simulated. */
typedef struct {
  double period, horizon, reserve, lag, position_noise, heading_noise_deg, seed;
} CornuTrackingSettings;

typedef enum { CORNU_FACING_WAYPOINTS, CORNU_FACING_PATH, CORNU_FACING_POINT } CornuFacing;
typedef enum { CORNU_ELBOW_RIGHT, CORNU_ELBOW_LEFT } CornuElbow;

/* The members of every type, so that trying another type forgets nothing. */
typedef struct {
  const CornuVehicleType *type;    /* never NULL */
  double length, width, offset[2]; /* the footprint, and its centre (forward, left) */
  GArray *points;                  /* CornuNamedPoint (forward, left) */
  double track_width;
  double wheelbase, fork_length;
  GArray *modules; /* CornuVec2 (forward, left) */
  int facing;      /* a CornuFacing */
  double facing_point[2];
  double link_lengths[2], base[2];
  int elbow; /* a CornuElbow */
  CornuDhRow dh[CORNU_MAX_JOINTS];
  CornuPlane plane;
  double start_joints[CORNU_MAX_JOINTS];
  double joint_min_deg[CORNU_MAX_JOINTS], joint_max_deg[CORNU_MAX_JOINTS];
  double link_masses[CORNU_MAX_JOINTS], joint_inertia[CORNU_MAX_JOINTS], payload;
  CornuMotor motor;
  CornuTrackingSettings tracking;
} CornuVehicle;

typedef enum {
  CORNU_HEADING_FOLLOWS_PATH, /* the nose is the tangent, or its opposite in reverse */
  CORNU_HEADING_INDEPENDENT,  /* a waypoint's heading turns the body and does not shape the path */
  CORNU_HEADING_FIXED,        /* it is 0; a waypoint's heading is a direction of travel */
} CornuHeadingRule;

struct CornuVehicleType {
  const char *id, *title, *summary;
  const char *const *keys;     /* the keys of cornu_vehicle_fields that it uses; NULL-terminated */
  const char *const *required; /* those of them that a file must give; NULL-terminated */
  guint limits;                /* CORNU_LIMIT_BIT of each limit that applies */
  guint n_joints;
  CornuHeadingRule heading;
  gboolean takes_corners; /* FALSE for a car, which cannot change direction on the spot */
  const CornuKinematics *kinematics;
};

#define CORNU_MAX_MODULES 8

extern const CornuField cornu_vehicle_fields[], cornu_motor_fields[], cornu_tracking_fields[];

extern const CornuVehicleType cornu_differential_type, cornu_car_type, cornu_omni_type, cornu_gantry_type,
    cornu_scara_type, cornu_arm_type;

/* NULL-terminated. */
extern const CornuVehicleType *const cornu_vehicle_types[];

const CornuVehicleType *cornu_vehicle_type_find(const char *id);

/* Every member is absent afterwards. */
void cornu_vehicle_init(CornuVehicle *vehicle, const CornuVehicleType *type);
void cornu_vehicle_copy(const CornuVehicle *from, CornuVehicle *to);
void cornu_vehicle_clear(CornuVehicle *vehicle);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuVehicle, cornu_vehicle_clear)

/* The first key that the motor model still lacks, or NULL. */
const char *cornu_vehicle_missing_motor_key(const CornuVehicle *vehicle);

/* Whether the vehicle's type uses this key of cornu_vehicle_fields. */
gboolean cornu_vehicle_uses(const CornuVehicle *vehicle, const char *key);

/* What is wrong across members or with the limits, beyond each field's own range, naming the key; or NULL. */
char *cornu_vehicle_dup_fault(const CornuVehicle *vehicle, const CornuLimits *limits);

/* What it has been given that takes no effect until another key is set, naming that key; or NULL. */
char *cornu_vehicle_dup_warning(const CornuVehicle *vehicle);

/* The least turning radius in m that the limits allow; 0 when there is none. */
double cornu_vehicle_least_radius(const CornuVehicle *vehicle, const CornuLimits *limits);

/* A CSV column of the vehicle's own. */
typedef struct {
  char name[24];
  guint channel, order; /* the value is CornuState.channels[channel], differentiated `order` times */
} CornuColumn;

#define CORNU_MAX_COLUMNS 32

guint cornu_vehicle_list_columns(const CornuVehicle *vehicle, CornuColumn columns[CORNU_MAX_COLUMNS]);
double cornu_column_value(const CornuColumn *column, const CornuState *state);

typedef struct {
  const char *id, *title;
  void (*fill)(CornuVehicle *vehicle, CornuLimits *limits); /* initialises both */
  const char *note; /* which of its figures are guesses, marked with N_(); NULL for a made-up machine */
} CornuPreset;

/* Ends with a NULL id. Each type has at least one; a type's first is its default. */
extern const CornuPreset cornu_presets[];
