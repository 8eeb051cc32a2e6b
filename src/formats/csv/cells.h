/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Splits text into rows of cells, and reads the numbers in them. */
#pragma once

#include <glib.h>

/* As many as a spreadsheet has. Further cells of a row are skipped. */
#define CORNU_MAX_CELLS 16384

/* Where a row starts. */
typedef struct {
  const char *at;
  guint line; /* from 1 */
} CornuRowStart;

/* One row at a time, so that a large file needs no more memory than its waypoints. */
typedef struct {
  char delimiter; /* a space stands for any run of spaces and tabs */
  CornuRowStart start, next;
  gboolean is_comment; /* it starts with #, % or //, which is left out of its first cell */
  gboolean is_open;    /* a quote in it is never closed */
  guint count;         /* up to its last cell that is not empty */
  GString *texts;
  GArray *offsets;
} CornuCells;

void cornu_cells_init(CornuCells *cells, CornuRowStart start, char delimiter);
void cornu_cells_clear(CornuCells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuCells, cornu_cells_clear)

/* Goes to the next row that is not empty; FALSE at the end of the text. */
gboolean cornu_cells_next(CornuCells *cells);

/* Without quotes and the space around it; empty beyond the row's end. */
const char *cornu_cells_get(const CornuCells *cells, guint column);

typedef struct {
  double value;            /* with `mark` as its decimal sign; NAN when the cell starts with no number */
  char mark;               /* '.', ',' or 0 */
  gboolean may_be_grouped; /* as in 1,234: it is 1000 times the value if the mark separates thousands */
  const char *rest;        /* what follows the number, such as a unit */
} CornuCellNumber;

CornuCellNumber cornu_cell_number(const char *cell);

/* Whether it is a number and nothing else. */
gboolean cornu_cell_is_number(const char *cell);

guint cornu_cells_count_numbers(const CornuCells *cells);

/* Whether a spreadsheet would run it. Such a text is written, and read back, with an apostrophe before it. */
gboolean cornu_text_looks_like_formula(const char *text);
