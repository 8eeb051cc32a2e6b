/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded projects across curves, vehicles, scales and ratios of limits. */
#pragma once

#include "support.h"

typedef struct {
  GRand *rand;
  GString *json;
  double size;              /* m */
  double speed, ramp, jolt; /* m/s, and the times in s to reach full speed and full acceleration */
} Dice;

static double roll(Dice *dice, double low, double high) {
  return g_rand_double_range(dice->rand, low, high);
}

static double roll_scale(Dice *dice, double low, double high) {
  return low * pow(high / low, g_rand_double(dice->rand));
}

static gboolean chance(Dice *dice, double probability) {
  return g_rand_double(dice->rand) < probability;
}

/* Maybe limits the derivative `order` of something that moves by one for each `unit` of travel. `count` is 0 for
 * a plain number. */
static void roll_limit(Dice *dice, const char *key, int order, double unit, int count) {
  if (chance(dice, 0.4))
    return;
  double value = dice->speed / unit / (order > 1 ? dice->ramp : 1) / (order > 2 ? dice->jolt : 1);
  g_string_append_printf(dice->json, ", '%s': %s", key, count ? "[" : "");
  for (int i = 0; i < MAX(count, 1); i++)
    g_string_append_printf(dice->json, "%s%.4g", i ? ", " : "", value * roll_scale(dice, 0.4, 3));
  g_string_append(dice->json, count ? "]" : "");
}

static void roll_rates(Dice *dice, const char *prefix, double unit, int count) {
  static const char *const names[] = {"speed", "acceleration", "jerk"};
  for (int order = 1; order <= 3; order++) {
    g_autofree char *key = g_strconcat(prefix, names[order - 1], NULL);
    roll_limit(dice, key, order, unit, count);
  }
}

enum { DIFFERENTIAL, CAR, OMNI, GANTRY, SCARA, ARM, N_VEHICLES };

/* Leaves the object of limits open. */
static void roll_vehicle(Dice *dice, int vehicle) {
  GString *json = dice->json;
  double body = dice->size * roll_scale(dice, 0.02, 0.3);
  if (vehicle == DIFFERENTIAL)
    g_string_append_printf(json, "'differential', 'track_width': %.4g", body);
  else if (vehicle == CAR)
    g_string_append_printf(json, "'car', 'wheelbase': %.4g", body);
  else if (vehicle == SCARA)
    g_string_append_printf(json, "'scara', 'link_lengths': [%.4g, %.4g], 'base': [%.4g, 0], 'link_masses': [2, 1]",
                           2 * dice->size, 2 * dice->size, -2 * dice->size);
  else if (vehicle == ARM)
    g_string_append(json, "'arm', 'dh': [{'a': 0, 'd': 0.1625, 'alpha_deg': 90}, {'a': -0.425, 'd': 0, 'alpha_deg': 0},"
                          "{'a': -0.3922, 'd': 0, 'alpha_deg': 0}, {'a': 0, 'd': 0.1333, 'alpha_deg': 90},"
                          "{'a': 0, 'd': 0.0997, 'alpha_deg': -90}, {'a': 0, 'd': 0.0996, 'alpha_deg': 0}],"
                          "'link_masses': [3.8, 8, 2.8, 1.4, 1.3, 0.4],"
                          "'plane': {'x': 0.4, 'y': 0, 'z': 0.1, 'roll_deg': 0, 'pitch_deg': 10, 'yaw_deg': 0}");
  else
    g_string_append(json, vehicle == OMNI ? "'omni'" : "'gantry'");

  g_string_append_printf(json, "}, 'limits': {'speed': %.6g, 'acceleration': %.4g", dice->speed,
                         dice->speed / dice->ramp);
  roll_limit(dice, "jerk", 3, 1, 0);
  roll_limit(dice, "deceleration", 2, 1, 0);
  roll_limit(dice, "lateral_acceleration", 2, 1, 0);
  if (vehicle <= OMNI) {
    g_string_append_printf(json, ", 'yaw_rate': %.4g", dice->speed / body * roll_scale(dice, 0.2, 3));
    roll_limit(dice, "yaw_acceleration", 2, body, 0);
  }
  if (vehicle == DIFFERENTIAL)
    roll_rates(dice, "wheel_", 1, 0);
  else if (vehicle == CAR)
    roll_limit(dice, "steering_rate", 1, body, 0);
  else if (vehicle == GANTRY)
    roll_rates(dice, "axis_", 1, 2);
  else if (vehicle >= SCARA)
    roll_rates(dice, "joint_", 2 * dice->size, vehicle == ARM ? 6 : 2);
  double torque = 5 * dice->size * dice->speed / dice->ramp * roll_scale(dice, 0.3, 3);
  if (vehicle == SCARA && chance(dice, 0.6))
    g_string_append_printf(json, ", 'joint_torque': [%.4g, %.4g]", torque, torque / 4);
  if (vehicle == ARM && chance(dice, 0.6))
    g_string_append_printf(json, ", 'joint_torque': [%.4g, %.4g, 28, 9, 9, 9]", torque, roll(dice, 42, 60));
}

/* Some waypoints nearly repeat the last, or nearly go back to the one before. */
static void roll_waypoints(Dice *dice, gboolean poses) {
  CornuVec2 last = {0}, before = {0};
  for (int i = 0, n = g_rand_int_range(dice->rand, 2, 10); i < n; i++) {
    CornuVec2 point = {dice->size * roll(dice, 0, 1), dice->size * roll(dice, 0, 1)};
    if (i > 1 && chance(dice, 0.15)) {
      CornuVec2 near = chance(dice, 0.5) ? last : before;
      double share = roll_scale(dice, 1e-4, 0.1);
      point = (CornuVec2){near.x + share * (point.x - near.x), near.y + share * (point.y - near.y)};
    }
    g_string_append_printf(dice->json, "%s{'x': %.9g, 'y': %.9g", i ? ", " : "", point.x, point.y);
    if (poses && chance(dice, 0.3))
      g_string_append_printf(dice->json, ", 'heading_deg': %.1f", roll(dice, -180, 180));
    if (chance(dice, 0.1))
      g_string_append_printf(dice->json, ", 'speed_limit': %.4g", dice->speed * roll_scale(dice, 0.03, 1));
    g_string_append_c(dice->json, '}');
    before = last;
    last = point;
  }
}

static void roll_route(Dice *dice, int vehicle, gboolean moving_ends) {
  GString *json = dice->json;
  guint n_curves = 1;
  while (cornu_curve_methods[n_curves])
    n_curves++;
  const char *curve = cornu_curve_methods[g_rand_int_range(dice->rand, 0, (int)n_curves)]->id;
  g_string_append_printf(json, "'curve': {'method': '%s', 'tolerance': %.4g, ", curve,
                         dice->size * roll_scale(dice, 1e-3, 0.1));
  g_string_append_printf(json, "'radius': %.4g}, 'timing': {'method': 'jerk-optimal'}, 'waypoints': [",
                         dice->size * roll_scale(dice, 0.02, 0.3));
  roll_waypoints(dice, vehicle <= OMNI);
  g_string_append_c(json, ']');
  if (chance(dice, 0.2)) {
    g_string_append_printf(json, ", 'zones': [{'polygon': [[0, 0], [%.4g, 0], [0, %.4g]], 'limits': {'speed': %.4g",
                           dice->size, dice->size, dice->speed * roll_scale(dice, 0.1, 1));
    roll_limit(dice, "acceleration", 2, 3, 0);
    roll_limit(dice, "jerk", 3, 3, 0);
    g_string_append(json, "}}]");
  }
  for (int end = 0; end < 2 && moving_ends; end++)
    if (chance(dice, 0.25))
      g_string_append_printf(json, ", '%s_speed': %.6g", end ? "end" : "start",
                             dice->speed * MIN(roll_scale(dice, 0.01, 2), 1));
}

static CornuProject *random_project(guint seed, gboolean moving_ends) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  g_autoptr(GString) json = g_string_new("{'cornu': 1, 'vehicle': {'type': ");
  Dice dice = {rand, json};
  int vehicle = g_rand_int_range(rand, 0, N_VEHICLES);
  double spread = chance(&dice, 0.2) ? 1000 : 10;
  dice.size = vehicle == ARM ? 0.2 : roll_scale(&dice, 1e-4, 1e4);
  double crossing = roll_scale(&dice, 0.3, 30);
  dice.speed = dice.size / crossing;
  dice.ramp = 0.2 * crossing * roll_scale(&dice, 1 / spread, spread);
  dice.jolt = 0.3 * dice.ramp * roll_scale(&dice, 1 / spread, spread);
  roll_vehicle(&dice, vehicle);
  g_string_append(json, "}, 'routes': [{");
  roll_route(&dice, vehicle, moving_ends);
  return test_project("%s}]}", json->str);
}
