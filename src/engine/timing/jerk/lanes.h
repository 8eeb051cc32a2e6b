/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Four numbers that are worked on at once. Sums over them have a fixed order, so every processor gives the same
 * bytes. They are passed by address, because the calling convention for vectors depends on the processor. */
#pragma once

#include <glib.h>

#define CORNU_LANES 4

typedef double CornuLanes __attribute__((vector_size(CORNU_LANES * sizeof(double)), aligned(sizeof(double))));

/* Marks a hot function that is also compiled for wider registers, where the loader can pick the version. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define CORNU_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define CORNU_WIDE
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
