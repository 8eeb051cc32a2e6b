/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What curves that round the corners of a polyline share. */
#pragma once

#include "engine/curves/job.h"

/* Whether knot `i`, where the way turns by `turn`, is to be rounded. An end is not, nor a point that is passed
 * straight on or doubled back from, nor a stop that the vehicle can make at the very point. */
gboolean cornu_job_rounds_corner(const CornuCurveJob *job, guint i, double turn);

/* Which part of a blend to add. It is cut in two where the path starts or stops in its middle. */
typedef enum { CORNU_BLEND_WHOLE, CORNU_BLEND_FIRST_HALF, CORNU_BLEND_SECOND_HALF } CornuBlendPart;

typedef struct {
  CornuVec2 at;
  CornuVec2 in, out; /* unit directions of its legs */
  double turn;       /* rad */
  double reach;      /* from the corner to each end of its blend; 0 leaves it sharp */
} CornuCorner;

/* Adds a blend that is symmetric about the corner's bisector. */
typedef void (*CornuBlendFunc)(CornuCurveJob *job, const CornuCorner *corner, CornuBlendPart part);

/* Shortens the reaches of `corners` (one for each knot) until they fit into `room` (one for each leg). Two blends
 * that want more than a leg has get half each, unless one wants less. */
void cornu_corners_fit(const CornuCurveJob *job, CornuCorner *corners, const double *room);

/* Adds what belongs to the path of the blend at knot `i`, if it has one, and records the visit. */
void cornu_job_add_corner(CornuCurveJob *job, guint i, const CornuCorner *corner, CornuBlendFunc add_blend);
