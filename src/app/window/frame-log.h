/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times a window's frames, from before-paint to after-paint, for the benchmarks. */
#pragma once

#include "app/canvas/canvas.h"

typedef struct CornuFrameLog CornuFrameLog;

/* The window, which is not yet realised, owns the log, and must keep the editor and the canvas. */
CornuFrameLog *cornu_frame_log_attach(GtkWindow *window, CornuEditor *editor, CornuCanvas *canvas);

/* Returns a floating "aa{sd}" of the frames since the last call, and records from now on. Before the first call it
 * keeps only the first frame, and the first that shows a route planned and drawn. In each frame, in seconds:
 * - "start" and "end" are on the monotonic clock, and "cpu_start" and "cpu_end" on the main thread's;
 * - "complete" is 1 when the canvas shows the exact plan in the present view, and otherwise 0;
 * - "edited_x" and "planned_x" are the first selected waypoint's, in the project and in the plan that is plotted. */
GVariant *cornu_frame_log_take(CornuFrameLog *self);
