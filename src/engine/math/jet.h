/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A quantity with its first three derivatives. */
#pragma once

typedef struct {
  double value, d1, d2, d3;
} CornuJet;

/* The chain rule. `outer` holds the derivatives of f, taken at `inner.value`. */
static inline CornuJet cornu_jet_compose(CornuJet outer, CornuJet inner) {
  return (CornuJet){
      outer.value,
      outer.d1 * inner.d1,
      outer.d2 * inner.d1 * inner.d1 + outer.d1 * inner.d2,
      (outer.d3 * inner.d1 * inner.d1 + 3 * outer.d2 * inner.d2) * inner.d1 + outer.d1 * inner.d3,
  };
}
