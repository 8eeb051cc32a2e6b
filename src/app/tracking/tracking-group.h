/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sidebar group that simulates tracking of the current plan in a worker. It hides itself for a vehicle that
 * cannot be simulated, and drops its result when the plan changes.
 *
 * Actions: "tracking.run", and "tracking.clear", which also cancels. */
#pragma once

#include "app/canvas/canvas.h"
#include "app/plots/plots-pane.h"

#include <adwaita.h>

#define CORNU_TYPE_TRACKING_GROUP (cornu_tracking_group_get_type())
G_DECLARE_FINAL_TYPE(CornuTrackingGroup, cornu_tracking_group, CORNU, TRACKING_GROUP, AdwPreferencesGroup)

/* It draws the driven trace on `canvas` and the errors in `plots`, and keeps neither alive. */
GtkWidget *cornu_tracking_group_new(CornuEditor *editor, CornuCanvas *canvas, CornuPlotsPane *plots);
