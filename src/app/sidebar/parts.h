/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the panels and groups of the sidebars are made of. */
#pragma once

#include "app/sidebar/sidebar.h"

/* A heading over `list`, which scrolls beyond `max_height`; with 0 it takes all spare room. The panel keeps the
 * editor. `buttons` may be NULL. */
GtkWidget *cornu_panel_new(CornuEditor *editor, const char *title, GtkWidget *buttons, GtkWidget *list, int max_height);
GtkLabel *cornu_panel_get_heading(GtkWidget *panel);

/* An AdwPreferencesGroup that keeps the editor. `suffix` may be NULL. */
AdwPreferencesGroup *cornu_group_new(CornuEditor *editor, const char *title, GtkWidget *suffix);

/* Keeps a reference for the life of `widget`. */
void cornu_widget_set_editor(GtkWidget *widget, CornuEditor *editor);
CornuEditor *cornu_widget_get_editor(gpointer widget);

/* Adds or removes rows at the end until there are `count`, so that those that stay keep the focus. */
void cornu_list_box_resize(GtkListBox *list, guint count, GtkWidget *(*row_new)(GtkListBox *list));

/* The `n`-th child. */
GtkWidget *cornu_widget_get_child(GtkWidget *widget, guint n);

/* A flat button with an icon that opens `menu`, which may be NULL. */
GtkWidget *cornu_menu_button_new(const char *icon, const char *name, GMenuModel *menu);

/* Calls `show(widget, x, y)` for a right click, a long press, or the menu key (with −1, −1). */
typedef void (*CornuMenuFunc)(GtkWidget *widget, double x, double y);
void cornu_widget_add_context_menu(GtkWidget *widget, CornuMenuFunc show);
