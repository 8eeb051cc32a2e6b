/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The painter's font and text. */
#include "render/painter.h"

#include <string.h>

#define DEFAULT_FONT "Cantarell, Sans"
#define DEFAULT_TEXT_SIZE 12.0 /* pixels */
#define TEXT_SCALE 0.82        /* of the interface's font */
#define MAX_TEXT_WIDTH 280.0   /* pixels */
#define MAX_TEXT_BYTES 400     /* more than that width can show */

static double text_size(const PangoFontDescription *font) {
  if (font == NULL || pango_font_description_get_size(font) == 0)
    return DEFAULT_TEXT_SIZE;
  double size = pango_units_to_double(pango_font_description_get_size(font));
  return round(TEXT_SCALE * (pango_font_description_get_size_is_absolute(font) ? size : size * 96 / 72));
}

double cornu_font_line_height(const PangoFontDescription *font) {
  return ceil(1.5 * text_size(font));
}

void cornu_painter_init(CornuPainter *painter, cairo_t *cr, const CornuView *view, const CornuPalette *palette,
                        CornuLengthUnit unit, const PangoFontDescription *font) {
  *painter = (CornuPainter){cr, *view, palette, unit, pango_cairo_create_layout(cr), cornu_font_line_height(font)};

  PangoFontDescription *own =
      font ? pango_font_description_copy(font) : pango_font_description_from_string(DEFAULT_FONT);
  pango_font_description_set_absolute_size(own, text_size(font) * PANGO_SCALE);
  pango_layout_set_font_description(painter->layout, own);
  pango_font_description_free(own);

  /* Subpixel smoothing needs an opaque screen, which neither a cached layer nor a figure is. */
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(pango_layout_get_context(painter->layout), options);
  cairo_font_options_destroy(options);

  pango_layout_set_single_paragraph_mode(painter->layout, TRUE);
  pango_layout_set_auto_dir(painter->layout, FALSE);
  pango_layout_set_ellipsize(painter->layout, PANGO_ELLIPSIZE_END);
}

void cornu_painter_clear(CornuPainter *painter) {
  g_clear_object(&painter->layout);
}

static CornuVec2 lay_out(const CornuPainter *painter, const char *text, double most_width, gboolean bold) {
  g_autofree char *valid = g_utf8_make_valid(text, (gssize)strnlen(text, MAX_TEXT_BYTES));
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  int width, height;
  pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
  if (bold)
    pango_attr_list_insert(attributes, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
  pango_layout_set_attributes(painter->layout, attributes);
  pango_layout_set_width(painter->layout, pango_units_from_double(MAX(most_width, 1)));
  pango_layout_set_text(painter->layout, valid, -1);
  pango_layout_get_pixel_size(painter->layout, &width, &height);
  return (CornuVec2){width, height};
}

static CornuBox place_text(CornuVec2 size, CornuVec2 pixel, CornuVec2 align) {
  CornuVec2 corner = {pixel.x - align.x * size.x, round(pixel.y - align.y * size.y)};
  return (CornuBox){corner, cornu_vec2_add(corner, size)};
}

static CornuBox show_layout(const CornuPainter *painter, CornuBox box, CornuColour colour) {
  if (cornu_box_meets(box, cornu_painter_frame(painter))) {
    cornu_colour_use(painter->cr, colour);
    cairo_move_to(painter->cr, box.min.x, box.min.y);
    pango_cairo_show_layout(painter->cr, painter->layout);
    cairo_new_path(painter->cr);
  }
  return box;
}

CornuVec2 cornu_painter_measure(const CornuPainter *painter, const char *text) {
  return lay_out(painter, text, MAX_TEXT_WIDTH, FALSE);
}

CornuBox cornu_paint_text_within(const CornuPainter *painter, CornuVec2 pixel, CornuVec2 align, const char *text,
                                 CornuColour colour, double width) {
  return show_layout(painter, place_text(lay_out(painter, text, width, FALSE), pixel, align), colour);
}

CornuBox cornu_paint_text(const CornuPainter *painter, CornuVec2 pixel, CornuVec2 align, const char *text,
                          CornuColour colour) {
  return cornu_paint_text_within(painter, pixel, align, text, colour, MAX_TEXT_WIDTH);
}

CornuBox cornu_paint_heading(const CornuPainter *painter, CornuVec2 pixel, CornuVec2 align, const char *text,
                             CornuColour colour) {
  return show_layout(painter, place_text(lay_out(painter, text, MAX_TEXT_WIDTH, TRUE), pixel, align), colour);
}

CornuBox cornu_paint_label(const CornuPainter *painter, CornuVec2 pixel, CornuVec2 align, const char *text,
                           CornuColour colour) {
  const CornuVec2 padding = {5, 1};
  CornuBox frame = cornu_painter_frame(painter);
  if (!cornu_box_holds(cornu_box_grow(frame, 2 * painter->line), pixel))
    return CORNU_BOX_EMPTY;
  CornuVec2 size = cornu_vec2_step(lay_out(painter, text, 1.5 * MAX_TEXT_WIDTH, FALSE), padding, 2);
  CornuVec2 corner = place_text(size, pixel, align).min;
  corner.x = round(MAX(2, MIN(corner.x, frame.max.x - size.x - 2)));
  corner.y = round(MAX(2, MIN(corner.y, frame.max.y - size.y - 2)));
  CornuBox plate = {corner, cornu_vec2_add(corner, size)};
  cornu_paint_plate(painter, cornu_box_grow(plate, 0.5));
  show_layout(painter, (CornuBox){cornu_vec2_add(corner, padding), plate.max}, colour);
  return plate;
}
