/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of curves, which turn waypoints into a path. */
#pragma once

#include "engine/model/field.h"
#include "engine/path/path.h"

typedef struct CornuRequest CornuRequest;
typedef struct CornuCurveMethod CornuCurveMethod;
typedef struct CornuCurveJob CornuCurveJob;

/* A method with the options of all methods, so that trying another curve forgets nothing. */
typedef struct {
  const CornuCurveMethod *method; /* never NULL */
  double tangent_length, tolerance, ratio, sharpness, radius;
} CornuCurve;

/* The highest derivative that is continuous wherever the route does not itself stop or reverse. */
typedef enum {
  CORNU_CONTINUITY_POSITION,
  CORNU_CONTINUITY_DIRECTION,
  CORNU_CONTINUITY_CURVATURE,
  CORNU_CONTINUITY_CURVATURE_RATE,
} CornuContinuity;

struct CornuCurveMethod {
  const char *id, *title;
  const char *summary;        /* one line: what it is good for and how smooth it is */
  const char *explanation;    /* its formula, what it guarantees and what it does not */
  const char *const *options; /* keys of cornu_curve_fields; NULL-terminated, or NULL */
  CornuContinuity continuity;
  gboolean interpolates; /* it goes through every waypoint */
  double handle_scale;   /* a handle's length over the distance to its control point; 0 without handles */
  /* Adds one section of the route. FALSE, having added an impossible problem, when it cannot. */
  gboolean (*build)(CornuCurveJob *job);
  /* Settles options that depend on the whole route; NULL for most. */
  void (*tune)(const CornuRequest *request, CornuCurve *curve);
};

extern const CornuField cornu_curve_fields[];

/* NULL-terminated; the first is the default. */
extern const CornuCurveMethod *const cornu_curve_methods[];

const CornuCurveMethod *cornu_curve_method_find(const char *id);

/* The default method, with every option absent. */
void cornu_curve_init(CornuCurve *curve);

/* The path of the request's route. NULL, with an impossible problem added, when there is none. */
CornuPath *cornu_curve_build_path(const CornuRequest *request, GPtrArray *problems);

/* The tolerance in m that a corner blend keeps to, its default included; NAN for a curve that has none. */
double cornu_curve_tolerance(const CornuRequest *request);

/* Where a waypoint's handles are, defaults included. A handle's length is its distance from `origin` times the
 * method's `handle_scale`. */
typedef struct {
  CornuVec2 origin;  /* the vehicle's, with the waypoint's `place` resolved */
  CornuVec2 in, out; /* control points; NAN on a side with no curved leg */
} CornuHandles;

/* One for each waypoint; free it with g_free(). NULL for a curve without handles, or a route without a path. */
CornuHandles *cornu_curve_dup_handles(const CornuRequest *request);
