/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of vehicles. A vehicle is a list of channels and the code that works them out from a pose. */
#pragma once

#include "engine/math/jet.h"
#include "engine/model/limit.h"

typedef struct CornuVehicleType CornuVehicleType;
typedef struct CornuState CornuState;

typedef struct {
  double a, d, alpha_deg;
} CornuDhRow;

typedef struct {
  double x, y, z, roll_deg, pitch_deg, yaw_deg;
} CornuPlane;

/* The members of every type, so that trying another type forgets nothing. */
typedef struct {
  const CornuVehicleType *type;    /* never NULL */
  double length, width, offset[2]; /* the footprint, and its centre (forward, left) */
  GArray *points;                  /* CornuNamedPoint (forward, left) */
  double track_width;
  double wheelbase;
  GArray *modules; /* CornuVec2 (forward, left) */
  int facing;
  double facing_point[2];
  double link_lengths[2], base[2];
  int elbow;
  CornuDhRow dh[CORNU_MAX_JOINTS];
  CornuPlane plane;
  double start_joints[CORNU_MAX_JOINTS];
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
};

extern const CornuField cornu_vehicle_fields[];

/* NULL-terminated. */
extern const CornuVehicleType *const cornu_vehicle_types[];

const CornuVehicleType *cornu_vehicle_type_find(const char *id);

/* Every member is absent afterwards. */
void cornu_vehicle_init(CornuVehicle *vehicle, const CornuVehicleType *type);
void cornu_vehicle_copy(const CornuVehicle *from, CornuVehicle *to);
void cornu_vehicle_clear(CornuVehicle *vehicle);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuVehicle, cornu_vehicle_clear)

/* What is wrong across members or with the limits, beyond each field's own range, naming the key; or NULL. */
char *cornu_vehicle_dup_fault(const CornuVehicle *vehicle, const CornuLimits *limits);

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
} CornuPreset;

/* Ends with a NULL id. Each type has at least one; a type's first is its default. */
extern const CornuPreset cornu_presets[];
