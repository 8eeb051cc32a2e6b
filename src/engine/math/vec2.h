/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Points and angles in the plane. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double x, y;
} CornuVec2;

static inline CornuVec2 cornu_vec2_add(CornuVec2 a, CornuVec2 b) {
  return (CornuVec2){a.x + b.x, a.y + b.y};
}
static inline CornuVec2 cornu_vec2_sub(CornuVec2 a, CornuVec2 b) {
  return (CornuVec2){a.x - b.x, a.y - b.y};
}
static inline CornuVec2 cornu_vec2_scale(CornuVec2 a, double k) {
  return (CornuVec2){a.x * k, a.y * k};
}
static inline double cornu_vec2_dot(CornuVec2 a, CornuVec2 b) {
  return a.x * b.x + a.y * b.y;
}
static inline double cornu_vec2_cross(CornuVec2 a, CornuVec2 b) {
  return a.x * b.y - a.y * b.x;
}
static inline double cornu_vec2_length(CornuVec2 a) {
  return sqrt(cornu_vec2_dot(a, a));
}
static inline double cornu_vec2_distance(CornuVec2 a, CornuVec2 b) {
  return cornu_vec2_length(cornu_vec2_sub(a, b));
}
static inline double cornu_vec2_angle(CornuVec2 a) {
  return atan2(a.y, a.x);
}
static inline CornuVec2 cornu_vec2_unit(double angle) {
  return (CornuVec2){cos(angle), sin(angle)};
}

/* a + k·b */
static inline CornuVec2 cornu_vec2_step(CornuVec2 a, CornuVec2 b, double k) {
  return (CornuVec2){a.x + k * b.x, a.y + k * b.y};
}

/* Turns `a` by the angle of the unit vector `by`. */
static inline CornuVec2 cornu_vec2_rotate(CornuVec2 a, CornuVec2 by) {
  return (CornuVec2){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

static inline double cornu_radians(double degrees) {
  return degrees / 180 * G_PI;
}
static inline double cornu_degrees(double radians) {
  return radians / G_PI * 180;
}

/* The same direction in [−π, π]. */
static inline double cornu_angle_wrap(double angle) {
  return remainder(angle, 2 * G_PI);
}
