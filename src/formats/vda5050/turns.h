/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries turns on the spot in the headings of an order's nodes. A vehicle turns the short way to a node's heading, and
 * from there to that of the next edge. */
#pragma once

#include "formats/format.h"

/* A heading (double) for each node around the `edges` (CornuEdge). Warns of a turn that one heading cannot express. */
GArray *cornu_node_headings_new(const CornuExport *export, const GArray *edges);
