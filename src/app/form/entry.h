/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A field for one number or text of a project. It commits on Enter, on leaving and when the editor flushes; Escape
 * takes back what was typed. Empty means absent. */
#pragma once

#include "app/form/binding.h"

#define CORNU_TYPE_ENTRY (cornu_entry_get_type())
G_DECLARE_FINAL_TYPE(CornuEntry, cornu_entry, CORNU, ENTRY, GtkEntry)

/* Which part of a point an entry edits. */
typedef enum { CORNU_POINT_X, CORNU_POINT_Y, CORNU_POINT_NAME } CornuPointPart;

/* `index` picks one of the member's numbers or points, and `part` matters only for points. `name` is what screen
 * readers and messages call it. */
GtkWidget *cornu_entry_new(const CornuBinding *binding, guint index, CornuPointPart part, const char *name);
