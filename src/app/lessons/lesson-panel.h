/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows a lesson one step at a time, and is hidden while there is none.
 *
 * Signals:
 *   "step-changed"   another step is shown, or the lesson was closed */
#pragma once

#include "app/lessons/lessons.h"

#include <gtk/gtk.h>

#define CORNU_TYPE_LESSON_PANEL (cornu_lesson_panel_get_type())
G_DECLARE_FINAL_TYPE(CornuLessonPanel, cornu_lesson_panel, CORNU, LESSON_PANEL, GtkBox)

CornuLessonPanel *cornu_lesson_panel_new(void);

/* Starts a lesson at its first step, with the focus on Next. NULL closes the one on show, if any. */
void cornu_lesson_panel_set_lesson(CornuLessonPanel *self, const CornuLesson *lesson);

/* NULL without a lesson. */
const CornuLessonStep *cornu_lesson_panel_get_step(CornuLessonPanel *self);
