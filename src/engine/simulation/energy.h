/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a wheeled vehicle's DC motors draw. A differential drive has one at each wheel, a car one at its steered
 * wheel, and a holonomic base one in each module. The mass is centred on the vehicle's origin. */
#pragma once

#include "engine/trajectory.h"

typedef struct {
  guint n_motors;
  double voltage[CORNU_MAX_MODULES], current[CORNU_MAX_MODULES]; /* V, A: left then right, or by module */
  double power; /* W from the battery; below zero only with regeneration */
} CornuDraw;

/* In J; energy = heat + rolling + braked + kinetic. */
typedef struct {
  double energy;  /* from the battery, less what regeneration returns */
  double heat;    /* lost in the windings */
  double rolling; /* lost to rolling resistance */
  double braked;  /* generated but thrown away, without regeneration */
  double kinetic; /* gained by the vehicle */
  double charge;  /* C through all motors, in either direction */
  /* A wheel's speed jumps somewhere, which takes a burst of current that the totals leave out. */
  gboolean has_jumps;
} CornuEnergy;

/* 0 without a motor model, or while its mass, wheel radius, resistance or torque constant is missing. The other
 * functions need a motor. */
guint cornu_vehicle_count_motors(const CornuVehicle *vehicle);

void cornu_energy_draw(const CornuVehicle *vehicle, const CornuState *state, CornuDraw *draw);

CornuEnergy cornu_energy_total(const CornuVehicle *vehicle, const CornuTrajectory *trajectory);
