/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Simulates a differential drive or a car that follows its trajectory under a model-predictive controller, with the
 * lag and noise of the vehicle's `tracking` settings. The same plan always gives the same result. */
#pragma once

#include "engine/plan.h"

typedef struct {
  guint n_samples; /* one each controller period, from the start to the end of the trajectory */
  double *times;
  CornuVec2 *positions;    /* where the vehicle truly is */
  double *position_errors; /* m from where it should be at that time */
  double *heading_errors;  /* rad, counter-clockwise */
  double rms_position, rms_heading, peak_position, peak_heading;
} CornuTracking;

/* Called on the simulating thread, about a hundred times, with the share done. */
typedef void (*CornuTrackingProgress)(double share, gpointer data);

gboolean cornu_vehicle_can_track(const CornuVehicle *vehicle);

/* The plan must have a trajectory. NULL, with a G_IO_ERROR, when cancelled, for another kind of vehicle, and when it
 * would take too many periods. `cancellable` and `progress` may be NULL. */
CornuTracking *cornu_tracking_simulate(const CornuPlan *plan, GCancellable *cancellable, CornuTrackingProgress progress,
                                       gpointer data, GError **error);
void cornu_tracking_free(CornuTracking *tracking);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuTracking, cornu_tracking_free)
