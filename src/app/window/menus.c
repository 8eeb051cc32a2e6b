/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The menus that are put together from sections. */
#include "app/window/menus.h"

#include "app/widgets.h"

/* `ids` are separated by spaces. */
static GMenuModel *join_sections(const char *ids) {
  GMenu *menu = g_menu_new();
  g_auto(GStrv) list = g_strsplit(ids, " ", -1);
  for (char **id = list; *id; id++) {
    g_autoptr(GMenuModel) section = cornu_menu_load(*id);
    g_menu_append_section(menu, NULL, section);
  }
  return G_MENU_MODEL(menu);
}

GMenuModel *cornu_menu_for_editing(void) {
  return join_sections("whole clipboard transform");
}

GMenuModel *cornu_menu_for_hit(CornuHitKind kind) {
  switch (kind) {
  case CORNU_HIT_WAYPOINT:
    return join_sections("waypoint clipboard transform");
  case CORNU_HIT_PATH:
    return join_sections("path transform");
  case CORNU_HIT_ZONE:
  case CORNU_HIT_EVENT:
  case CORNU_HIT_OBSTACLE:
    return join_sections("item");
  case CORNU_HIT_ROUTE:
    return join_sections("other-route");
  default:
    return join_sections("place transform");
  }
}
