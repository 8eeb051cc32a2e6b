/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one table of keys and gestures, which both binds them and fills the shortcuts window. */
#pragma once

#include <gtk/gtk.h>

/* Those that work wherever the focus is. */
void cornu_shortcuts_install_global(GtkApplication *application);

/* Those that a text field must be able to take first, such as Delete and the letters. */
void cornu_shortcuts_install_local(GtkWidget *window);

void cornu_shortcuts_present(GtkWindow *parent);
