/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shares out the force that the motion needs among the driven wheels, and turns each share into current and voltage. */
#include "engine/simulation/energy.h"

#include "engine/math/quadrature.h"
#include "engine/vehicles/chain.h"

/* The totals use at least this many panels, for the kinks where a current or a power changes sign. */
#define LEAST_PANELS 2000

typedef struct {
  double speed, force; /* at the ground, along the wheel */
} Push;

guint cornu_vehicle_count_motors(const CornuVehicle *vehicle) {
  if (cornu_vehicle_missing_motor_key(vehicle))
    return 0;
  if (vehicle->type == &cornu_omni_type)
    return MIN(vehicle->modules->len, CORNU_MAX_MODULES);
  return vehicle->type == &cornu_differential_type ? 2 : vehicle->type == &cornu_car_type;
}

/* The least forces that give the body its force and moment. A motor supplies the part along its wheel, and the tyre
 * bears the rest. */
static void push_modules(const CornuVehicle *vehicle, const CornuState *state, double moment, Push *pushes,
                         guint count) {
  CornuVec2 nose = cornu_vec2_unit(state->heading), arms[CORNU_MAX_MODULES], centre = {0};
  CornuVec2 force = cornu_vec2_scale((CornuVec2){state->ax, state->ay}, vehicle->motor.mass);
  for (guint i = 0; i < count; i++) {
    arms[i] = cornu_vec2_rotate(g_array_index(vehicle->modules, CornuVec2, i), nose);
    centre = cornu_vec2_step(centre, arms[i], 1.0 / count);
  }
  double spread = 0;
  for (guint i = 0; i < count; i++)
    spread += pow(cornu_vec2_distance(arms[i], centre), 2);
  double twist = spread > 0 ? (moment - cornu_vec2_cross(centre, force)) / spread : 0;

  for (guint i = 0; i < count; i++) {
    CornuVec2 lever = cornu_vec2_sub(arms[i], centre);
    CornuVec2 share = {force.x / count - twist * lever.y, force.y / count + twist * lever.x};
    CornuVec2 velocity = {state->vx - state->yaw_rate * arms[i].y, state->vy + state->yaw_rate * arms[i].x};
    double speed = cornu_vec2_length(velocity);
    pushes[i] = (Push){speed, speed > 0 ? cornu_vec2_dot(share, velocity) / speed : cornu_vec2_length(share)};
  }
}

/* Without rolling resistance. */
static void list_pushes(const CornuVehicle *vehicle, const CornuState *state, Push *pushes, guint count) {
  double force = vehicle->motor.mass * state->acceleration;
  double moment = cornu_number_or(vehicle->motor.inertia, 0) * state->yaw_acceleration;
  if (vehicle->type == &cornu_differential_type) {
    pushes[0] = (Push){state->channels[CORNU_CHANNEL_LEFT_WHEEL].d1, force / 2 - moment / vehicle->track_width};
    pushes[1] = (Push){state->channels[CORNU_CHANNEL_RIGHT_WHEEL].d1, force / 2 + moment / vehicle->track_width};
  } else if (vehicle->type == &cornu_car_type) {
    double steering = state->channels[CORNU_CHANNEL_STEERING].value;
    pushes[0] = (Push){state->channels[CORNU_CHANNEL_STEERED_WHEEL].d1,
                       force * cos(steering) + moment * sin(steering) / vehicle->wheelbase};
  } else {
    push_modules(vehicle, state, moment, pushes, count);
  }
}

/* Adds to `total` what the state would draw in `duration`. */
static void draw_for(const CornuVehicle *vehicle, const CornuState *state, double duration, CornuDraw *draw,
                     CornuEnergy *total) {
  const CornuMotor *motor = &vehicle->motor;
  Push pushes[CORNU_MAX_MODULES] = {0};
  *draw = (CornuDraw){cornu_vehicle_count_motors(vehicle)};
  list_pushes(vehicle, state, pushes, draw->n_motors);
  double newtons_per_ampere = motor->torque_constant * cornu_number_or(motor->gear_ratio, 1) / motor->wheel_radius;
  double drag = cornu_number_or(motor->rolling_resistance, 0) * motor->mass * CORNU_GRAVITY / draw->n_motors;

  for (guint i = 0; i < draw->n_motors; i++) {
    double speed = pushes[i].speed;
    double current = draw->current[i] =
        (pushes[i].force + (speed == 0 ? 0 : copysign(drag, speed))) / newtons_per_ampere;
    double voltage = draw->voltage[i] = motor->resistance * current + newtons_per_ampere * speed;
    double braked = motor->regeneration == CORNU_FLAG_TRUE ? 0 : fmax(-voltage * current, 0);
    draw->power += voltage * current + braked;
    total->heat += duration * motor->resistance * current * current;
    total->rolling += duration * drag * fabs(speed);
    total->braked += duration * braked;
    total->charge += duration * fabs(current);
  }
  total->energy += duration * draw->power;
}

void cornu_energy_draw(const CornuVehicle *vehicle, const CornuState *state, CornuDraw *draw) {
  draw_for(vehicle, state, 0, draw, &(CornuEnergy){0});
}

static double kinetic_energy(const CornuMotor *motor, const CornuTrajectory *trajectory, double t) {
  CornuState state;
  cornu_trajectory_state(trajectory, t, &state);
  return (motor->mass * state.speed * state.speed +
          cornu_number_or(motor->inertia, 0) * state.yaw_rate * state.yaw_rate) /
         2;
}

static gboolean has_yaw_rate_jump(const CornuCourse *course) {
  gboolean eases_turns = FALSE;
  for (guint i = 0; i < course->n_bounds; i++)
    eases_turns |= course->bounds[i].order >= 2 && (course->bounds[i].channel == CORNU_CHANNEL_HEADING ||
                                                    course->bounds[i].channel >= CORNU_N_COMMON_CHANNELS);
  for (guint i = 0; i < course->n_stretches; i++) {
    const CornuStretch *stretch = &course->stretches[i];
    CornuJet channels[CORNU_MAX_CHANNELS];
    if (stretch->kind == CORNU_STRETCH_SPOT && !eases_turns) {
      cornu_course_eval(course, i, 0, channels, NULL);
      if (channels[CORNU_CHANNEL_HEADING].d1 != 0)
        return TRUE;
    }
    if (!stretch->stop_before && cornu_course_jump_order(course, i, CORNU_CHANNEL_HEADING) <= 1)
      return TRUE;
  }
  return FALSE;
}

CornuEnergy cornu_energy_total(const CornuVehicle *vehicle, const CornuTrajectory *trajectory) {
  CornuEnergy total = {
      .kinetic = kinetic_energy(&vehicle->motor, trajectory, trajectory->duration) -
                 kinetic_energy(&vehicle->motor, trajectory, 0),
      .has_jumps = vehicle->motor.inertia > 0 && has_yaw_rate_jump(trajectory->course),
  };
  g_autoptr(GArray) breaks = cornu_trajectory_list_breaks(trajectory);
  for (guint i = 0; i + 1 < breaks->len; i++) {
    double from = g_array_index(breaks, double, i), span = g_array_index(breaks, double, i + 1) - from;
    guint n_panels = ceil(LEAST_PANELS * span / trajectory->duration);
    for (guint k = 0; k < CORNU_GAUSS_POINTS * n_panels; k++) {
      CornuNode node = cornu_gauss_node(span, n_panels, k);
      CornuState state;
      CornuDraw draw;
      cornu_trajectory_state(trajectory, from + node.at, &state);
      draw_for(vehicle, &state, node.weight, &draw, &total);
    }
  }
  return total;
}
