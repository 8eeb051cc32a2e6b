/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Why the route takes as long as it does: its phase plane, and what more of each limit would save. */
#pragma once

#include "app/compare/comparer.h"

#include <gtk/gtk.h>

#define CORNU_TYPE_WHY_VIEW (cornu_why_view_get_type())
G_DECLARE_FINAL_TYPE(CornuWhyView, cornu_why_view, CORNU, WHY_VIEW, GtkBox)

GtkWidget *cornu_why_view_new(CornuEditor *editor, CornuComparer *comparer);
