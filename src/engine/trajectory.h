/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The motion itself. Immutable; canvas, plots, audit and exports all read the same one, from any thread. */
#pragma once

#include "engine/timing/run.h"

/* One run being driven, or a wait. */
typedef struct {
  double start, duration; /* s */
  const CornuRun *run;
  GArray *profile; /* a wait has one constant segment */
  gboolean is_wait;
} CornuMove;

typedef struct CornuTrajectory {
  const CornuCourse *course;
  GArray *moves; /* CornuMove, end to end; at least one */
  double duration;
} CornuTrajectory;

/* The members named like CSV columns mean the same. */
struct CornuState {
  double t, s, x, y, heading, curvature, speed, acceleration, jerk, yaw_rate, vx, vy;
  double yaw_acceleration, ax, ay;
  guint stretch; /* of the course */
  /* Each channel and its time derivatives. A load has only its amount, in `value`. */
  CornuJet channels[CORNU_MAX_CHANNELS];
};

/* An array of CornuMove, which owns their profiles. */
GArray *cornu_moves_new(void);
double cornu_moves_duration(const GArray *moves);

/* Takes a reference to the profile. */
void cornu_moves_append(GArray *moves, const CornuRun *run, GArray *profile);

/* Stands at `u` of the run; nothing is added unless `duration` is above zero. */
void cornu_moves_append_wait(GArray *moves, const CornuRun *run, double u, double duration);

/* The move that holds time `t`; at a boundary, the later one. */
guint cornu_moves_find(const GArray *moves, double t);

static inline const CornuMove *cornu_move_at(const GArray *moves, guint index) {
  return &g_array_index(moves, CornuMove, index);
}

/* Takes the moves. */
CornuTrajectory *cornu_trajectory_new(const CornuCourse *course, GArray *moves);
void cornu_trajectory_free(CornuTrajectory *trajectory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuTrajectory, cornu_trajectory_free)

/* The exact state at `t`. Where something jumps it gives the later side. From the duration on it gives the
 * final state, with every rate exactly 0 if the route ends at rest. */
void cornu_trajectory_state(const CornuTrajectory *trajectory, double t, CornuState *state);

/* The same, but the earlier side of a jump. */
void cornu_trajectory_state_before(const CornuTrajectory *trajectory, double t, CornuState *state);

/* The time at which it first reaches distance `s` along the path. */
double cornu_trajectory_time_at(const CornuTrajectory *trajectory, double s);

/* Ascending times (double) from 0 to the duration, between which the state is smooth and does nothing sudden. */
GArray *cornu_trajectory_list_breaks(const CornuTrajectory *trajectory);

/* The bounded quantity in a state. */
double cornu_state_bound_amount(const CornuState *state, const CornuCourse *course, const CornuBound *bound);
