/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What an empty window offers: a new route for each vehicle, the recent files, the examples and the lessons. */
#pragma once

#include <adwaita.h>

#define CORNU_TYPE_START_PAGE (cornu_start_page_get_type())
G_DECLARE_FINAL_TYPE(CornuStartPage, cornu_start_page, CORNU, START_PAGE, AdwBin)

GtkWidget *cornu_start_page_new(GSettings *settings);
