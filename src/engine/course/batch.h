/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Many places of a stretch at once, in packs of four, which is far quicker than one by one. */
#pragma once

#include "engine/course/course.h"
#include "engine/path/batch.h"

typedef CornuJetLanes CornuChannelLanes[CORNU_MAX_CHANNELS];

/* As cornu_course_eval(), but for rounding, and only for the channels that have a bound. `n_packs` is from 1 to
 * CORNU_MAX_PACKS. */
void cornu_course_eval_packs(const CornuCourse *course, guint stretch, const CornuLanes *u, guint n_packs,
                             CornuChannelLanes *channels);

/* The same for finding the extremes of derivatives over a whole stretch, in about half the time. Places but its ends
 * may slide smoothly, and a channel's value may be anything unless it is a load or is itself bounded. */
void cornu_course_sweep_packs(const CornuCourse *course, guint stretch, const CornuLanes *u, guint n_packs,
                              CornuChannelLanes *channels);
