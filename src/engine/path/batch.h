/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several places of a piece at once. Where no break lies between them, they take little longer than one. */
#pragma once

#include "engine/path/path.h"

#define CORNU_BATCH 4

/* As cornu_piece_eval(), but for rounding. `count` is from 1 to CORNU_BATCH. */
void cornu_piece_eval_batch(const CornuPiece *piece, const double *s, guint count, CornuPathPoint *points);
