/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The options that say how a figure looks. */
#pragma once

#include "render/figure.h"

/* As typed; each may be NULL. */
typedef struct {
  char *show, *layers, *size;
} CornuFigureOptions;

void cornu_figure_options_clear(CornuFigureOptions *options);

/* Sets the members of `figure` for which an option was given. */
gboolean cornu_figure_options_apply(const CornuFigureOptions *options, CornuFigure *figure, GError **error);
