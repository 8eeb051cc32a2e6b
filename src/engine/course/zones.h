/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where a path enters and leaves the zones of its route. */
#pragma once

#include "engine/model/route.h"

typedef struct {
  double s;
  guint zone;
  gboolean enters;
} CornuZoneEdge;

/* CornuZoneEdge, by ascending s. A polygon includes its boundary. Between two anchors that come in falling order, a
 * closed route's zone runs over its start. */
GArray *cornu_zones_list_edges(const CornuRoute *route, const CornuPath *path);
