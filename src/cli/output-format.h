/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What `plan` can write: a format of the trajectory, or a figure. */
#pragma once

#include "cli/input.h"
#include "formats/format.h"
#include "render/figure.h"

typedef struct {
  const CornuFormat *trajectory; /* either this is set, or the next */
  const CornuFigureFormat *figure;
  CornuFigure look; /* of a figure, without what it shows */
} CornuOutputFormat;

/* By `id`, or by the ending of `out`; CSV when neither tells. Either may be NULL. */
gboolean cornu_output_format_choose(CornuOutputFormat *format, const char *id, const char *out, GError **error);

gboolean cornu_output_format_is_binary(const CornuOutputFormat *format);

/* The plan, of the input's route `route`, has a trajectory. */
GBytes *cornu_output_format_write(const CornuOutputFormat *format, const CornuInput *input, guint route,
                                  CornuPlan *plan, GPtrArray *warnings, GError **error);
