/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of a scene that stands still while the cursor moves, kept as an image. A scene that is slow to draw
 * is drawn in a thread, and meanwhile the last picture is shown, moved and scaled to the view. */
#pragma once

#include "app/canvas/widget-paint.h"
#include "render/scene.h"

#define CORNU_TYPE_STILL (cornu_still_get_type())
G_DECLARE_FINAL_TYPE(CornuStill, cornu_still, CORNU, STILL, GObject)

/* Emits "drawn" when a picture arrives from the thread. */
CornuStill *cornu_still_new(void);

/* The scene has changed. */
void cornu_still_invalidate(CornuStill *self);

/* Whether the last snapshot showed the scene as it is now. */
gboolean cornu_still_is_current(CornuStill *self);

/* Forgets the picture, which is of another document. */
void cornu_still_reset(CornuStill *self);

/* Sets up a painter over the picture, for cornu_painter_end(). */
void cornu_still_begin_painter(CornuStill *self, CornuPainter *painter, GtkSnapshot *snapshot, const CornuScene *scene,
                               const CornuLook *look);
