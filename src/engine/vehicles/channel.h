/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The quantities that move with a vehicle, and the limits on them. */
#pragma once

#include "engine/model/limit.h"

#define CORNU_MAX_CHANNELS 24
#define CORNU_MAX_BOUNDS 48

/* The channels that every vehicle has; its own follow. */
enum {
  CORNU_CHANNEL_TRAVEL,  /* distance, never falling; for an arm, the tool's in space */
  CORNU_CHANNEL_HEADING, /* continuous along the whole course */
  CORNU_CHANNEL_LATERAL, /* a load: the acceleration across the path */
  CORNU_CHANNEL_CHORD,   /* a load: curvature · (speed · control period)² / 8 */
  CORNU_N_COMMON_CHANNELS,
};

/* Each type's own. The value of a steered wheel or a module is always 0: only its rates mean anything. */
enum { CORNU_CHANNEL_LEFT_WHEEL = CORNU_N_COMMON_CHANNELS, CORNU_CHANNEL_RIGHT_WHEEL };
enum { CORNU_CHANNEL_STEERING = CORNU_N_COMMON_CHANNELS, CORNU_CHANNEL_STEERED_WHEEL };
enum { CORNU_CHANNEL_X_AXIS = CORNU_N_COMMON_CHANNELS, CORNU_CHANNEL_Y_AXIS };
enum { CORNU_CHANNEL_FIRST_MODULE = CORNU_N_COMMON_CHANNELS };
enum { CORNU_CHANNEL_FIRST_JOINT = CORNU_N_COMMON_CHANNELS }; /* the torques follow the joints */

typedef struct {
  const char *title; /* marked with N_() */
  guint number;      /* from 1 for a joint or module, to show after the title; otherwise 0 */
  CornuUnit unit;    /* of its value */
  /* A load is no coordinate: its jet holds coefficients, and it amounts to value + d1·ü + d2·u̇². */
  gboolean is_load;
} CornuChannel;

/* One limited quantity: the `order`-th time derivative of a channel, or the amount of a load (order 2). */
typedef struct {
  CornuLimitId limit;
  guint component; /* the axis or joint; both wheels are component 0 */
  guint channel, order;
} CornuBound;
