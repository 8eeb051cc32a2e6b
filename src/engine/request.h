/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Everything that one plan depends on. It borrows its members. */
#pragma once

#include "engine/model/route.h"
#include "engine/routing/world.h"
#include "engine/vehicles/vehicle.h"

#include <gio/gio.h>

typedef struct CornuRequest {
  const CornuVehicle *vehicle;
  const CornuLimits *limits;
  const CornuRoute *route;
  const CornuWorld *world;   /* NULL skips the clearance audit */
  gboolean draft;            /* trade travel time for planning time, as during a drag; the audit is the same */
  GCancellable *cancellable; /* may be NULL */
} CornuRequest;
