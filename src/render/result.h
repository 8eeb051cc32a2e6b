/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A plan with the samples that drawing it needs, made in the worker so that a frame only draws. Immutable and
 * reference-counted. */
#pragma once

#include "engine/plan.h"

typedef struct CornuResult CornuResult;

/* Takes a reference to the plan. */
CornuResult *cornu_result_new(CornuPlan *plan);
CornuResult *cornu_result_ref(CornuResult *result);
void cornu_result_unref(CornuResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuResult, cornu_result_unref)

CornuPlan *cornu_result_get_plan(const CornuResult *result);

/* A further result, drawn beside the route's own with cornu_palette_variant_pen() of its index. */
typedef struct {
  const char *name;
  CornuResult *result; /* may be NULL or have no trajectory; it keeps its index */
} CornuRival;
