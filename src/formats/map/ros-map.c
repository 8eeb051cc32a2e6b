/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts a ROS map's pixels into free, occupied and unknown cells. */
#include "formats/map/ros-map.h"

#include "formats/map/picture.h"

/* In raw mode a pixel is a percentage, and anything above means unknown. */
#define RAW_OCCUPIED 100

typedef struct {
  const CornuMapYaml *yaml;
  CornuGridFrame frame;
  guint8 *cells;
} Builder;

/* Versions of ROS differ on a pixel that is exactly at a threshold; it is taken as the less free. */
static CornuOccupancy classify(const CornuMapYaml *yaml, double grey) {
  if (yaml->mode == CORNU_MAP_RAW) {
    double percent = round(grey * G_MAXUINT8);
    return percent == 0 ? CORNU_CELL_FREE : percent == RAW_OCCUPIED ? CORNU_CELL_OCCUPIED : CORNU_CELL_UNKNOWN;
  }
  double occupancy = yaml->negate ? grey : 1 - grey;
  if (occupancy >= yaml->occupied_threshold)
    return CORNU_CELL_OCCUPIED;
  return occupancy < yaml->free_threshold || occupancy == 0 ? CORNU_CELL_FREE : CORNU_CELL_UNKNOWN;
}

static void add_row(const double *greys, guint row, guint width, guint height, gpointer data) {
  Builder *builder = data;
  if (row == 0) {
    builder->frame.width = width;
    builder->frame.height = height;
    builder->cells = g_malloc((gsize)width * height);
  }
  guint8 *cells = builder->cells + (gsize)(height - 1 - row) * width;
  for (guint x = 0; x < width; x++)
    cells[x] = classify(builder->yaml, greys[x]);
}

CornuGrid *cornu_ros_map_load_picture(const CornuMapYaml *yaml, GError **error) {
  Builder builder = {yaml, {.resolution = yaml->resolution, .origin = yaml->origin, .yaw = yaml->yaw}};
  if (cornu_picture_read_greys(yaml->image, add_row, &builder, error))
    return cornu_grid_new(&builder.frame, builder.cells);
  g_free(builder.cells);
  return NULL;
}

CornuGrid *cornu_ros_map_load(const char *yaml_path, GPtrArray *warnings, GError **error) {
  g_auto(CornuMapYaml) yaml = {0};
  return cornu_map_yaml_read(&yaml, yaml_path, warnings, error) ? cornu_ros_map_load_picture(&yaml, error) : NULL;
}
