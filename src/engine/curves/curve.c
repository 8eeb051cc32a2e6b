/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/curves/methods.h"

#include <glib/gi18n-lib.h>

const CornuField cornu_curve_fields[] = {
    CORNU_FIELD(
        CornuCurve, tangent_length, NUMBER, N_("Tangent Length"),
        N_("The length of every handle that a waypoint does not set. By default it follows the length of each leg."),
        .unit = CORNU_UNIT_LENGTH, .positive = TRUE, .fallback = NAN),
    CORNU_FIELD(CornuCurve, tolerance, NUMBER, N_("Tolerance"),
                N_("The greatest distance from a corner to its blend. By default it is a tenth of the mean leg."),
                .unit = CORNU_UNIT_LENGTH, .maximum = CORNU_MAX_MAGNITUDE, .fallback = NAN),
    CORNU_FIELD(CornuCurve, ratio, NUMBER, N_("Ratio"),
                N_("How far from a corner its blend starts, as a share of the shorter leg."), .unit = CORNU_UNIT_NONE,
                .maximum = 1, .fallback = CORNU_DEFAULT_RATIO),
    CORNU_FIELD(CornuCurve, sharpness, NUMBER, N_("Sharpness"),
                N_("How fast curvature grows along a clothoid. By default it is the one with the least travel time."),
                .unit = CORNU_UNIT_SHARPNESS, .positive = TRUE, .fallback = NAN, .keyword = "fastest"),
    CORNU_FIELD(
        CornuCurve, radius, NUMBER, N_("Radius"),
        N_("The radius of every turn. By default it is the least that the vehicle can steer, or else a quarter of the "
           "mean leg."),
        .unit = CORNU_UNIT_LENGTH, .positive = TRUE, .fallback = NAN),
    {NULL},
};

const CornuCurveMethod *const cornu_curve_methods[] = {
    &cornu_curve_quintic,
    &cornu_curve_cubic_spline,
    &cornu_curve_catmull_rom,
    &cornu_curve_b_spline,
    &cornu_curve_polyline,
    &cornu_curve_bezier,
    &cornu_curve_hermite,
    &cornu_curve_quintic_hermite,
    &cornu_curve_corner_arc,
    &cornu_curve_corner_parabola,
    &cornu_curve_corner_quintic,
    &cornu_curve_corner_g3,
    &cornu_curve_clothoid,
    &cornu_curve_clothoid_spline,
    &cornu_curve_dubins,
    &cornu_curve_reeds_shepp,
    NULL,
};

const CornuCurveMethod *cornu_curve_method_find(const char *id) {
  for (const CornuCurveMethod *const *method = cornu_curve_methods; *method; method++)
    if (g_strcmp0((*method)->id, id) == 0)
      return *method;
  return NULL;
}

void cornu_curve_init(CornuCurve *curve) {
  curve->method = cornu_curve_methods[0];
  cornu_fields_init(cornu_curve_fields, curve);
}
