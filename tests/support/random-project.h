/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded random projects, with the ties, repeats and extremes that break planners. */
#pragma once

#include "document/project.h"

/* Any curve, timing and vehicle, at scales from 0.1 mm to 10 km, with repeats, near-repeats, collinear points,
 * reversals, waits, zones and moving ends. */
CornuProject *test_random_project(guint32 seed);

/* Sometimes adds a deadline and interruptions, fitted to the project's `duration` without them. TRUE if it did. */
gboolean test_random_add_schedule(CornuProject *project, guint32 seed, double duration);
