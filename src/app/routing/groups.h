/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sidebar's groups for the map, the background and routing. Each follows the editor by itself. */
#pragma once

#include "app/canvas/canvas.h"

/* The map, and the clearance to keep from it and from the obstacles. */
GtkWidget *cornu_map_group_new(CornuEditor *editor);

/* The background picture, with its scale taken from the canvas's "calibrate". */
GtkWidget *cornu_background_group_new(CornuEditor *editor, CornuCanvas *canvas);

/* "Route Around Obstacles", previewed on the canvas. */
GtkWidget *cornu_router_group_new(CornuEditor *editor, CornuCanvas *canvas);

/* Starts a search, as its button does. Show the group too, since the result is accepted there. */
void cornu_router_group_start(GtkWidget *group);
