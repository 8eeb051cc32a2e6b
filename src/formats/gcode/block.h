/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Splits one line of G-code into its words. */
#pragma once

#include <glib.h>
#include <math.h>

/* More than any valid line has: there are fewer modal groups. */
#define CORNU_BLOCK_MAX_CODES 16

typedef struct {
  guint32 letters;                                        /* a bit for each that has a value */
  double value[26];                                       /* by letter, but for G and M */
  int g[CORNU_BLOCK_MAX_CODES], m[CORNU_BLOCK_MAX_CODES]; /* in tenths: G90.1 is 901 */
  guint n_g, n_m;
} CornuBlock;

/* Comments, line numbers and what is meant for the sender or for GRBL itself give no words. */
gboolean cornu_block_parse(const char *line, const char *end, CornuBlock *block, GError **error);

/* `letter` is upper case. */
static inline gboolean cornu_block_has(const CornuBlock *block, char letter) {
  return (block->letters >> (letter - 'A') & 1) != 0;
}

static inline double cornu_block_get(const CornuBlock *block, char letter, double fallback) {
  return cornu_block_has(block, letter) ? block->value[letter - 'A'] : fallback;
}

/* The end of the line that starts at `line`; `*next` gets the start of the one after. */
const char *cornu_block_find_end(const char *line, const char **next);
