/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What `compare` prints, without a line break at the end. */
#pragma once

#include "render/comparison.h"

/* With `explains`, each also works out and reports what more of each limit would save. */
void cornu_compare_append_json(GString *out, const CornuComparison *comparison, gboolean explains);
void cornu_compare_append_text(GString *out, const CornuComparison *comparison, gboolean explains);
