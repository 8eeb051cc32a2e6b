/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The limits that a project can set. */
#pragma once

#include "engine/model/field.h"

typedef enum {
  CORNU_LIMIT_SPEED,
  CORNU_LIMIT_ACCELERATION,
  CORNU_LIMIT_DECELERATION,
  CORNU_LIMIT_JERK,
  CORNU_LIMIT_REVERSE_SPEED,
  CORNU_LIMIT_LATERAL_ACCELERATION,
  CORNU_LIMIT_YAW_RATE,
  CORNU_LIMIT_YAW_ACCELERATION,
  CORNU_LIMIT_CHORD_ERROR,
  CORNU_LIMIT_CONTROL_PERIOD, /* bounds nothing itself: chord_error is measured over it */
  CORNU_LIMIT_WHEEL_SPEED,
  CORNU_LIMIT_WHEEL_ACCELERATION,
  CORNU_LIMIT_WHEEL_JERK,
  CORNU_LIMIT_STEERING_ANGLE, /* in degrees, as in the file */
  CORNU_LIMIT_STEERING_RATE,
  CORNU_LIMIT_MODULE_SPEED,
  CORNU_LIMIT_AXIS_SPEED,
  CORNU_LIMIT_AXIS_ACCELERATION,
  CORNU_LIMIT_AXIS_JERK,
  CORNU_LIMIT_JOINT_SPEED,
  CORNU_LIMIT_JOINT_ACCELERATION,
  CORNU_LIMIT_JOINT_JERK,
  CORNU_LIMIT_JOINT_TORQUE,
  CORNU_N_LIMITS,
} CornuLimitId;

#define CORNU_LIMIT_BIT(id) (1U << (id))

/* A scalar limit uses value[id][0]. NAN does not limit. */
typedef struct {
  double value[CORNU_N_LIMITS][CORNU_MAX_JOINTS];
} CornuLimits;

/* Indexed by CornuLimitId. */
extern const CornuField cornu_limit_fields[];

void cornu_limits_init(CornuLimits *limits);

static inline gboolean cornu_limits_has(const CornuLimits *limits, CornuLimitId id) {
  return !isnan(limits->value[id][0]);
}
