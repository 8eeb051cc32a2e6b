/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several places of a stretch at once, which is quicker than one by one. */
#pragma once

#include "engine/course/course.h"
#include "engine/path/batch.h"

typedef CornuJet CornuChannels[CORNU_MAX_CHANNELS];

/* As cornu_course_eval() at each u[i] − origin, but for rounding. `count` is from 1 to CORNU_BATCH. */
void cornu_course_eval_batch(const CornuCourse *course, guint stretch, double origin, const double *u, guint count,
                             CornuChannels *channels);
