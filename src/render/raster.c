/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "render/raster.h"

#include "formats/map/picture.h"

/* Pixels. A larger background is scaled down as it is loaded. */
#define MAX_BACKGROUND_SIDE 6000
#define SMALLEST_LEVEL 32

/* Pixels on screen to one of the picture's: from the first it is not smoothed, and from the second, where Cairo's
 * fixed-point matrices give out, each is drawn as a square. */
#define SHARP_SIZE 2
#define SQUARE_SIZE 64

#define BACKGROUND_OPACITY 0.6

/* A level's first row is the bottom one. A map's levels hold only opacity. */
struct CornuRaster {
  CornuGridFrame frame;
  GPtrArray *levels; /* cairo_surface_t */
};

static const guint8 cell_opacity[] = {[CORNU_CELL_FREE] = 0, [CORNU_CELL_OCCUPIED] = 235, [CORNU_CELL_UNKNOWN] = 56};

static guint8 *row_of(cairo_surface_t *surface, int row) {
  return cairo_image_surface_get_data(surface) + (gsize)row * cairo_image_surface_get_stride(surface);
}

static gboolean is_mask(cairo_surface_t *surface) {
  return cairo_image_surface_get_format(surface) == CAIRO_FORMAT_A8;
}

/* A map leans toward its darkest cell, or thin walls would fade away. */
static cairo_surface_t *halve(cairo_surface_t *from) {
  int width = cairo_image_surface_get_width(from), height = cairo_image_surface_get_height(from);
  int depth = is_mask(from) ? 1 : 4;
  cairo_surface_t *to =
      cairo_image_surface_create(cairo_image_surface_get_format(from), (width + 1) / 2, (height + 1) / 2);
  for (int y = 0; y < height; y += 2) {
    const guint8 *lower = row_of(from, y), *upper = row_of(from, MIN(y + 1, height - 1));
    guint8 *out = row_of(to, y / 2);
    for (int x = 0; x < width; x += 2) {
      for (int a = x * depth, b = MIN(x + 1, width - 1) * depth; a < (x + 1) * depth; a++, b++) {
        int mean = (lower[a] + lower[b] + upper[a] + upper[b]) / 4;
        int most = MAX(MAX(lower[a], lower[b]), MAX(upper[a], upper[b]));
        *out++ = (guint8)(depth == 1 ? (mean + 2 * most) / 3 : mean);
      }
    }
  }
  cairo_surface_mark_dirty(to);
  return to;
}

static CornuRaster *raster_new(CornuGridFrame frame, cairo_surface_t *level) {
  CornuRaster *raster = g_atomic_rc_box_new(CornuRaster);
  *raster = (CornuRaster){frame, g_ptr_array_new_with_free_func((GDestroyNotify)cairo_surface_destroy)};
  cairo_surface_mark_dirty(level);
  g_ptr_array_add(raster->levels, level);
  while (MIN(cairo_image_surface_get_width(level), cairo_image_surface_get_height(level)) > SMALLEST_LEVEL) {
    level = halve(level);
    g_ptr_array_add(raster->levels, level);
  }
  return raster;
}

CornuRaster *cornu_raster_new_for_grid(const CornuGrid *grid) {
  const CornuGridFrame *frame = cornu_grid_get_frame(grid);
  const guint8 *cells = cornu_grid_get_cells(grid);
  cairo_surface_t *level = cairo_image_surface_create(CAIRO_FORMAT_A8, (int)frame->width, (int)frame->height);
  for (int y = 0; y < cairo_image_surface_get_height(level); y++) {
    guint8 *out = row_of(level, y);
    for (guint x = 0; x < frame->width; x++)
      out[x] = cell_opacity[*cells++];
  }
  return raster_new(*frame, level);
}

static cairo_surface_t *surface_from_pixbuf(const GdkPixbuf *pixbuf) {
  int width = gdk_pixbuf_get_width(pixbuf), channels = gdk_pixbuf_get_n_channels(pixbuf);
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, gdk_pixbuf_get_height(pixbuf));
  for (int y = 0, height = cairo_image_surface_get_height(surface); y < height; y++) {
    const guint8 *in = gdk_pixbuf_read_pixels(pixbuf) + (gsize)(height - 1 - y) * gdk_pixbuf_get_rowstride(pixbuf);
    guint32 *out = (guint32 *)row_of(surface, y);
    for (int x = 0; x < width; x++, in += channels) {
      guint32 alpha = channels == 4 ? in[3] : 255;
      out[x] = alpha << 24 | in[0] * alpha / 255 << 16 | in[1] * alpha / 255 << 8 | in[2] * alpha / 255;
    }
  }
  return surface;
}

CornuRaster *cornu_raster_load(const char *path, GError **error) {
  g_autoptr(GdkPixbuf) pixbuf = cornu_picture_load(path, error);
  if (pixbuf == NULL)
    return NULL;
  int width = gdk_pixbuf_get_width(pixbuf), height = gdk_pixbuf_get_height(pixbuf);
  g_autoptr(GdkPixbuf) smaller = MAX(width, height) > MAX_BACKGROUND_SIDE
                                     ? gdk_pixbuf_scale_simple(pixbuf, MIN(width, MAX_BACKGROUND_SIDE),
                                                               MIN(height, MAX_BACKGROUND_SIDE), GDK_INTERP_TILES)
                                     : NULL;
  return raster_new((CornuGridFrame){width, height}, surface_from_pixbuf(smaller ? smaller : pixbuf));
}

CornuRaster *cornu_raster_ref(const CornuRaster *raster) {
  return g_atomic_rc_box_acquire((CornuRaster *)raster);
}

static void raster_clear(gpointer raster) {
  g_ptr_array_unref(((CornuRaster *)raster)->levels);
}

void cornu_raster_unref(CornuRaster *raster) {
  g_atomic_rc_box_release_full(raster, raster_clear);
}

CornuGridFrame cornu_raster_get_frame(const CornuRaster *raster) {
  return raster->frame;
}

void cornu_raster_list_corners(const CornuGridFrame *frame, CornuVec2 corners[4]) {
  cornu_box_corners((CornuBox){.max = {frame->width * frame->resolution, frame->height * frame->resolution}}, corners);
  for (guint i = 0; i < 4; i++)
    corners[i] = cornu_vec2_add(frame->origin, cornu_vec2_rotate(corners[i], cornu_vec2_unit(frame->yaw)));
}

/* One level as it lies on the map. */
typedef struct {
  cairo_surface_t *surface;
  CornuVec2 origin, axis, cell; /* `cell` is the size of a pixel in m */
} Level;

static Level choose_level(const CornuRaster *raster, const CornuGridFrame *frame, double scale) {
  Level level = {.origin = frame->origin, .axis = cornu_vec2_unit(frame->yaw)};
  for (guint i = 0; i < raster->levels->len && MIN(level.cell.x, level.cell.y) * scale < M_SQRT1_2; i++) {
    level.surface = g_ptr_array_index(raster->levels, i);
    level.cell = (CornuVec2){frame->resolution * frame->width / cairo_image_surface_get_width(level.surface),
                             frame->resolution * frame->height / cairo_image_surface_get_height(level.surface)};
  }
  return level;
}

static CornuVec2 level_to_place(const Level *level, CornuVec2 cell) {
  CornuVec2 offset = {cell.x * level->cell.x, cell.y * level->cell.y};
  return cornu_vec2_add(level->origin, cornu_vec2_rotate(offset, level->axis));
}

/* Whole columns and rows. */
static CornuBox find_visible_cells(const Level *level, const CornuView *view) {
  CornuVec2 corners[4];
  CornuBox box = CORNU_BOX_EMPTY;
  cornu_box_corners(cornu_view_box(view, 2), corners);
  for (guint i = 0; i < 4; i++) {
    CornuVec2 offset = cornu_vec2_sub(corners[i], level->origin);
    cornu_box_add(&box, (CornuVec2){cornu_vec2_dot(level->axis, offset) / level->cell.x,
                                    cornu_vec2_cross(level->axis, offset) / level->cell.y});
  }
  /* Cairo wants rows to start on a multiple of four bytes. */
  return (CornuBox){{MAX(4 * floor(box.min.x / 4), 0), MAX(floor(box.min.y), 0)},
                    {MIN(ceil(box.max.x), cairo_image_surface_get_width(level->surface)),
                     MIN(ceil(box.max.y), cairo_image_surface_get_height(level->surface))}};
}

static CornuColour colour_of_cell(const CornuPalette *palette, cairo_surface_t *surface, int x, int y) {
  if (is_mask(surface))
    return cornu_colour_fade(palette->obstacle, row_of(surface, y)[x] / 255.0);
  guint32 pixel = ((const guint32 *)row_of(surface, y))[x];
  double alpha = MAX(pixel >> 24, 1);
  return (CornuColour){(pixel >> 16 & 255) / alpha, (pixel >> 8 & 255) / alpha, (pixel & 255) / alpha,
                       BACKGROUND_OPACITY * alpha / 255};
}

static void draw_squares(const CornuPainter *painter, const Level *level, CornuBox cells) {
  cairo_set_antialias(painter->cr, CAIRO_ANTIALIAS_NONE);
  for (int y = (int)cells.min.y; y < cells.max.y; y++) {
    for (int x = (int)cells.min.x; x < cells.max.x; x++) {
      CornuVec2 corners[4];
      cornu_box_corners((CornuBox){{x, y}, {x + 1, y + 1}}, corners);
      for (guint i = 0; i < 4; i++)
        corners[i] = level_to_place(level, corners[i]);
      cornu_paint_polygon(painter, corners, 4, colour_of_cell(painter->palette, level->surface, x, y),
                          CORNU_NO_OUTLINE);
    }
  }
}

static void draw_image(const CornuPainter *painter, const Level *level, CornuBox cells, gboolean sharp) {
  cairo_t *cr = painter->cr;
  gboolean mask = is_mask(level->surface);
  CornuVec2 size = cornu_box_size(cells),
            corner = cornu_view_to_pixel(&painter->view, level_to_place(level, cells.min));
  cairo_surface_t *part =
      cairo_image_surface_create_for_data(row_of(level->surface, (int)cells.min.y) + (int)cells.min.x * (mask ? 1 : 4),
                                          cairo_image_surface_get_format(level->surface), (int)size.x, (int)size.y,
                                          cairo_image_surface_get_stride(level->surface));
  cairo_pattern_t *pattern = cairo_pattern_create_for_surface(part);
  cairo_pattern_set_filter(pattern, sharp ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_BILINEAR);
  cairo_translate(cr, corner.x, corner.y);
  cairo_rotate(cr, -cornu_vec2_angle(level->axis));
  cairo_scale(cr, level->cell.x * painter->view.scale, -level->cell.y * painter->view.scale);
  if (mask) {
    cornu_colour_use(cr, painter->palette->obstacle);
    cairo_mask(cr, pattern);
  } else {
    cairo_set_source(cr, pattern);
    cairo_paint_with_alpha(cr, BACKGROUND_OPACITY);
  }
  cairo_pattern_destroy(pattern);
  cairo_surface_destroy(part);
}

void cornu_raster_draw(const CornuPainter *painter, const CornuRaster *raster, const CornuGridFrame *frame) {
  double density_x, density_y;
  cairo_surface_get_device_scale(cairo_get_target(painter->cr), &density_x, &density_y);
  double scale = painter->view.scale * density_x;
  if (!(MIN(frame->width, frame->height) * frame->resolution * scale >= 1))
    return;
  Level level = choose_level(raster, frame, scale);
  CornuBox cells = find_visible_cells(&level, &painter->view);
  if (!(cells.min.x < cells.max.x && cells.min.y < cells.max.y))
    return;
  double size = MIN(level.cell.x, level.cell.y) * scale;
  cairo_save(painter->cr);
  if (size >= SQUARE_SIZE)
    draw_squares(painter, &level, cells);
  else
    draw_image(painter, &level, cells, size >= SHARP_SIZE);
  cairo_restore(painter->cr);
}
