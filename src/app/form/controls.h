/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The controls of a field row other than entries. Each follows the editor and commits by itself. */
#pragma once

#include "app/form/binding.h"

GtkWidget *cornu_flag_switch_new(const CornuBinding *binding);
GtkWidget *cornu_choice_list_new(const CornuBinding *binding);

/* For a number with a narrow range. One drag is one undo step. */
GtkWidget *cornu_number_slider_new(const CornuBinding *binding);

/* A table of points, with buttons to add and remove them. */
GtkWidget *cornu_points_table_new(const CornuBinding *binding);

/* Keeps a copy of the binding, and its editor, for the life of `widget`. */
void cornu_widget_set_binding(GtkWidget *widget, const CornuBinding *binding);
const CornuBinding *cornu_widget_get_binding(gpointer widget);
