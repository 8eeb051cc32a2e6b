/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The menus that are put together from the sections in ui/menus.ui. */
#pragma once

#include "app/canvas/canvas.h"

/* For the tool bar: every edit of waypoints. */
GMenuModel *cornu_menu_for_editing(void);

GMenuModel *cornu_menu_for_hit(CornuHitKind kind);
