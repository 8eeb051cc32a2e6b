/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Four numbers that are worked on at once. Sums over them have a fixed order, so every processor gives the same
 * bytes. They are passed by address, because the calling convention for vectors depends on the processor. */
#pragma once

#include "engine/math/jet.h"

#include <glib.h>

#define CORNU_LANES 4

typedef double CornuLanes __attribute__((vector_size(CORNU_LANES * sizeof(double)), aligned(sizeof(double))));

/* What comparing lanes gives: all bits or none in each. */
typedef gint64 CornuLaneMask __attribute__((vector_size(sizeof(CornuLanes)), aligned(sizeof(double))));

/* The addition keeps GCC from storing the lanes one by one. */
#define CORNU_LANES_OF(x) ((double)(x) + (CornuLanes){0})
#define CORNU_LANES_OF_JET(jet) ((CornuLanes){(jet).value, (jet).d1, (jet).d2, (jet).d3})
#define CORNU_LANES_ABS(a) ((CornuLanes)((CornuLaneMask)(a)&G_MAXINT64))
/* These may evaluate their arguments twice. */
#define CORNU_LANES_PICK(mask, a, b) ((CornuLanes)(((mask) & (CornuLaneMask)(a)) | (~(mask) & (CornuLaneMask)(b))))
#define CORNU_LANES_MAX(a, b) CORNU_LANES_PICK((a) > (b), a, b)

/* Marks a hot function that is also compiled for wider registers, where the loader can pick the version. All that it
 * calls in its own file is compiled into it. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define CORNU_WIDE __attribute__((target_clones("avx2", "default"), flatten))
#else
#define CORNU_WIDE __attribute__((flatten))
#endif

static inline double cornu_lanes_sum(const CornuLanes *lanes) {
  return ((*lanes)[0] + (*lanes)[2]) + ((*lanes)[1] + (*lanes)[3]);
}

static inline double cornu_lanes_dot(const CornuLanes *a, const CornuLanes *b) {
  CornuLanes product = *a * *b;
  return cornu_lanes_sum(&product);
}

/* Lowers each lane of `least` to that of `other`. */
static inline void cornu_lanes_lower(CornuLanes *least, const CornuLanes *other) {
  CornuLanes a = *least, b = *other;
  for (int lane = 0; lane < CORNU_LANES; lane++)
    a[lane] = a[lane] < b[lane] ? a[lane] : b[lane];
  *least = a;
}

static inline double cornu_lanes_least(const CornuLanes *lanes) {
  double least = (*lanes)[0];
  for (int lane = 1; lane < CORNU_LANES; lane++)
    least = least < (*lanes)[lane] ? least : (*lanes)[lane];
  return least;
}

static inline gboolean cornu_lanes_any(const CornuLaneMask *mask) {
  return (((*mask)[0] | (*mask)[2]) | ((*mask)[1] | (*mask)[3])) != 0;
}
