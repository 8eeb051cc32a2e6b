/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Places the divider between the canvas and the plots: where the user left it, or higher while a comparison would
 * otherwise push plots out of view. */
#pragma once

#include <gtk/gtk.h>

typedef struct CornuDivider CornuDivider;

/* It belongs to `paned`, whose end child is a CornuPlotsPane. */
CornuDivider *cornu_divider_attach(GtkPaned *paned, GtkWidget *compare_panel, GSettings *settings);

/* Keeps the user's choice in the settings. */
void cornu_divider_remember(CornuDivider *self);
