/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where a path enters and leaves the zones of its route. */
#pragma once

#include "engine/model/route.h"

typedef struct {
  double s;
  guint zone;
  gboolean enters;
} CornuZoneEdge;

/* cornu_path_list_passes() of its place. */
GArray *cornu_anchor_list_passes(const CornuAnchor *anchor, const CornuPath *path);

typedef struct {
  double from, to;       /* m along the path */
  gboolean is_ambiguous; /* other passes would do as well */
} CornuZoneSpan;

/* Of a zone between two anchors. Where the path passes one several times and `along` does not choose, it is the first
 * part that leads from its start to its end without passing either again. */
CornuZoneSpan cornu_zone_locate(const CornuZone *zone, const CornuPath *path);

/* CornuZoneEdge, by ascending s. A polygon includes its boundary. Between two anchors that come in falling order, a
 * closed route's zone runs over its start. */
GArray *cornu_zones_list_edges(const CornuRoute *route, const CornuPath *path);
