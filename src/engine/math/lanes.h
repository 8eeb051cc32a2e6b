/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Four numbers that are worked on at once. Sums over them have a fixed order, so every processor gives the same
 * bytes. They are passed by address, because the calling convention for vectors depends on the processor. */
#pragma once

#include "engine/math/jet.h"

#include <glib.h>

#define CORNU_LANES 4

typedef double CornuLanes __attribute__((vector_size(CORNU_LANES * sizeof(double)), aligned(sizeof(double))));

typedef double CornuPair __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double))));

/* What comparing lanes gives: all bits or none in each. */
typedef gint64 CornuLaneMask __attribute__((vector_size(sizeof(CornuLanes)), aligned(sizeof(double))));

/* A jet at each of four places. */
typedef struct {
  CornuLanes value, d1, d2, d3;
} CornuJetLanes;

/* GCC would store the lanes of a plain initialiser one by one. */
#define CORNU_LANES_OF(x) __builtin_shufflevector((CornuPair){(x), (x)}, (CornuPair){0}, 0, 0, 0, 0)
#define CORNU_LANES_OF_JET(jet) ((CornuLanes){(jet).value, (jet).d1, (jet).d2, (jet).d3})
#define CORNU_LANES_ABS(a) ((CornuLanes)((CornuLaneMask)(a)&G_MAXINT64))
/* It evaluates the mask twice. */
#define CORNU_LANES_PICK(mask, a, b) ((CornuLanes)(((mask) & (CornuLaneMask)(a)) | (~(mask) & (CornuLaneMask)(b))))
/* A lane of `a` that is NAN gives that of `b`. */
#define CORNU_LANES_MAX(a, b) (*cornu_lanes_keep_greater((CornuLanes[]){a, b}))
#define CORNU_LANES_MIN(a, b) (*cornu_lanes_keep_lesser((CornuLanes[]){a, b}))
#define CORNU_LANES_SQRT(a) (*cornu_lanes_take_roots((CornuLanes[]){a}))
/* To from 0 to `most`; NAN gives 0. */
#define CORNU_LANES_CLAMP(a, most) CORNU_LANES_MIN(CORNU_LANES_MAX(a, CORNU_LANES_OF(0)), CORNU_LANES_OF(most))

/* Marks a hot function that is also compiled for wider registers, where the loader can pick the version. All that it
 * calls in its own file is compiled into it. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define CORNU_WIDE __attribute__((target_clones("avx2", "default"), flatten))
#else
#define CORNU_WIDE __attribute__((flatten))
#endif

/* A loop that is not unrolled becomes one instruction. */
static inline const CornuLanes *cornu_lanes_keep_greater(CornuLanes *pair) {
#pragma GCC unroll 1
  for (int lane = 0; lane < CORNU_LANES; lane++)
    pair[0][lane] = MAX(pair[0][lane], pair[1][lane]);
  return pair;
}

static inline const CornuLanes *cornu_lanes_keep_lesser(CornuLanes *pair) {
#pragma GCC unroll 1
  for (int lane = 0; lane < CORNU_LANES; lane++)
    pair[0][lane] = MIN(pair[0][lane], pair[1][lane]);
  return pair;
}

static inline const CornuLanes *cornu_lanes_take_roots(CornuLanes *lanes) {
#pragma GCC unroll 1
  for (int lane = 0; lane < CORNU_LANES; lane++)
    (*lanes)[lane] = sqrt((*lanes)[lane]);
  return lanes;
}

/* Lane j of `to[i]` becomes lane i of the j-th of `a` to `d`. */
static inline void cornu_lanes_transpose(const CornuLanes *a, const CornuLanes *b, const CornuLanes *c,
                                         const CornuLanes *d, CornuLanes to[CORNU_LANES]) {
  CornuLanes low_ac = __builtin_shufflevector(*a, *c, 0, 1, 4, 5),
             high_ac = __builtin_shufflevector(*a, *c, 2, 3, 6, 7);
  CornuLanes low_bd = __builtin_shufflevector(*b, *d, 0, 1, 4, 5),
             high_bd = __builtin_shufflevector(*b, *d, 2, 3, 6, 7);
  to[0] = __builtin_shufflevector(low_ac, low_bd, 0, 4, 2, 6);
  to[1] = __builtin_shufflevector(low_ac, low_bd, 1, 5, 3, 7);
  to[2] = __builtin_shufflevector(high_ac, high_bd, 0, 4, 2, 6);
  to[3] = __builtin_shufflevector(high_ac, high_bd, 1, 5, 3, 7);
}

/* The jet of each place, with its value and derivatives as the lanes. */
static inline void cornu_jet_lanes_split(const CornuJetLanes *jets, CornuLanes places[CORNU_LANES]) {
  cornu_lanes_transpose(&jets->value, &jets->d1, &jets->d2, &jets->d3, places);
}

static inline CornuJet cornu_jet_lanes_get(const CornuJetLanes *jets, int lane) {
  return (CornuJet){jets->value[lane], jets->d1[lane], jets->d2[lane], jets->d3[lane]};
}

static inline void cornu_jet_lanes_set(CornuJetLanes *jets, int lane, CornuJet jet) {
  jets->value[lane] = jet.value;
  jets->d1[lane] = jet.d1;
  jets->d2[lane] = jet.d2;
  jets->d3[lane] = jet.d3;
}

/* `sum` = a + k·b */
static inline void cornu_jet_lanes_step(const CornuJetLanes *a, const CornuJetLanes *b, double k, CornuJetLanes *sum) {
  *sum = (CornuJetLanes){a->value + k * b->value, a->d1 + k * b->d1, a->d2 + k * b->d2, a->d3 + k * b->d3};
}

static inline double cornu_lanes_sum(const CornuLanes *lanes) {
  return ((*lanes)[0] + (*lanes)[2]) + ((*lanes)[1] + (*lanes)[3]);
}

static inline double cornu_lanes_dot(const CornuLanes *a, const CornuLanes *b) {
  CornuLanes product = *a * *b;
  return cornu_lanes_sum(&product);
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
