/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Obstacles as the user authored them. */
#include "engine/routing/world.h"

#include <glib/gi18n-lib.h>

const CornuField cornu_obstacle_fields[] = {
    {.key = "circle",
     .title = N_("Circle"),
     .help = N_("The x and y of its centre, and its radius"),
     .kind = CORNU_FIELD_NUMBERS,
     .offset = offsetof(CornuObstacle, circle),
     .unit = CORNU_UNIT_LENGTH,
     .fallback = NAN,
     .count = 3},
    {.key = "polygon",
     .title = N_("Polygon"),
     .help = N_("Its corners in order; it may be concave"),
     .kind = CORNU_FIELD_POINTS,
     .offset = offsetof(CornuObstacle, polygon),
     .unit = CORNU_UNIT_LENGTH,
     .fallback = NAN},
    {NULL},
};

CornuObstacle cornu_obstacle_empty(void) {
  return (CornuObstacle){.circle = {NAN, NAN, NAN}};
}

CornuObstacle cornu_obstacle_copy(const CornuObstacle *obstacle) {
  CornuObstacle copy = {.extras = g_strdup(obstacle->extras)};
  cornu_fields_copy(cornu_obstacle_fields, obstacle, &copy);
  return copy;
}

void cornu_obstacle_clear(CornuObstacle *obstacle) {
  cornu_fields_clear(cornu_obstacle_fields, obstacle);
  g_clear_pointer(&obstacle->extras, g_free);
}

GArray *cornu_obstacles_new(void) {
  GArray *obstacles = g_array_new(FALSE, FALSE, sizeof(CornuObstacle));
  g_array_set_clear_func(obstacles, (GDestroyNotify)cornu_obstacle_clear);
  return obstacles;
}

gboolean cornu_world_has_solids(const CornuWorld *world) {
  return world && (world->map || (world->obstacles && world->obstacles->len > 0));
}
