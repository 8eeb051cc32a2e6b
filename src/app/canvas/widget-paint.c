/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "app/canvas/widget-paint.h"

#include <adwaita.h>

const CornuPalette *cornu_current_palette(void) {
  AdwStyleManager *style = adw_style_manager_get_default();
  return cornu_palette_get(adw_style_manager_get_dark(style), adw_style_manager_get_high_contrast(style));
}

void cornu_widget_follow_style(GtkWidget *widget) {
  g_signal_connect_object(adw_style_manager_get_default(), "notify", G_CALLBACK(gtk_widget_queue_draw), widget,
                          G_CONNECT_SWAPPED);
}

static PangoFontDescription *font_of(GtkWidget *widget) {
  return pango_context_get_font_description(gtk_widget_get_pango_context(widget));
}

double cornu_widget_line_height(GtkWidget *widget) {
  return cornu_font_line_height(font_of(widget));
}

CornuLook cornu_look_of_widget(GtkWidget *widget, const CornuView *view, CornuLengthUnit unit) {
  CornuLook look = {view ? *view : (CornuView){.scale = 1}, gtk_widget_get_scale_factor(widget),
                    cornu_current_palette(), unit, font_of(widget)};
  look.software = GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)));
  look.view.width = MAX(gtk_widget_get_width(widget), 1);
  look.view.height = MAX(gtk_widget_get_height(widget), 1);
  return look;
}

void cornu_look_keep(CornuLook *kept, const CornuLook *look) {
  cornu_look_clear(kept);
  *kept = *look;
  kept->font = pango_font_description_copy(look->font);
}

void cornu_look_clear(CornuLook *kept) {
  g_clear_pointer(&kept->font, pango_font_description_free);
}

gboolean cornu_look_equal(const CornuLook *kept, const CornuLook *look) {
  const CornuView *a = &kept->view, *b = &look->view;
  return kept->font && a->centre.x == b->centre.x && a->centre.y == b->centre.y && a->scale == b->scale &&
         a->width == b->width && a->height == b->height && kept->scale_factor == look->scale_factor &&
         kept->palette == look->palette && kept->unit == look->unit &&
         pango_font_description_equal(kept->font, look->font);
}

void cornu_painter_begin_snapshot(CornuPainter *painter, const CornuLook *look, GtkSnapshot *snapshot) {
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, look->view.width, look->view.height));
  cornu_painter_init(painter, cr, &look->view, look->palette, look->unit, look->font);
}

cairo_surface_t *cornu_painter_begin_image(CornuPainter *painter, const CornuLook *look) {
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)look->view.width * look->scale_factor,
                                                      (int)look->view.height * look->scale_factor);
  cairo_surface_set_device_scale(image, look->scale_factor, look->scale_factor);
  cornu_painter_init(painter, cairo_create(image), &look->view, look->palette, look->unit, look->font);
  return image;
}

void cornu_painter_end(CornuPainter *painter) {
  cornu_painter_clear(painter);
  g_clear_pointer(&painter->cr, cairo_destroy);
}

static GdkTexture *texture_of(cairo_surface_t *image) {
  cairo_surface_flush(image);
  int width = cairo_image_surface_get_width(image), height = cairo_image_surface_get_height(image);
  gsize stride = cairo_image_surface_get_stride(image);
  g_autoptr(GBytes) pixels =
      g_bytes_new_with_free_func(cairo_image_surface_get_data(image), stride * height,
                                 (GDestroyNotify)cairo_surface_destroy, cairo_surface_reference(image));
  return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

void cornu_image_clear(CornuImage *image) {
  g_clear_object(&image->texture);
  g_clear_pointer(&image->surface, cairo_surface_destroy);
}

void cornu_snapshot_append_image(GtkSnapshot *snapshot, const CornuLook *look, CornuImage *image,
                                 const graphene_rect_t *bounds) {
  if (!look->software) {
    if (image->texture == NULL)
      image->texture = texture_of(image->surface);
    gtk_snapshot_append_texture(snapshot, image->texture, bounds);
    return;
  }
  /* GTK 4.8's Cairo renderer converts each pixel of a texture on each frame, which would cost more than all else. */
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, look->view.width, look->view.height));
  double scale_x, scale_y;
  cairo_surface_get_device_scale(image->surface, &scale_x, &scale_y);
  cairo_translate(cr, bounds->origin.x, bounds->origin.y);
  cairo_scale(cr, bounds->size.width * scale_x / cairo_image_surface_get_width(image->surface),
              bounds->size.height * scale_y / cairo_image_surface_get_height(image->surface));
  cairo_set_source_surface(cr, image->surface, 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_FAST);
  cairo_paint(cr);
  cairo_destroy(cr);
}

void cornu_snapshot_append_colour(GtkSnapshot *snapshot, CornuColour colour, const graphene_rect_t *bounds) {
  gtk_snapshot_append_color(snapshot, &(GdkRGBA){colour.red, colour.green, colour.blue, colour.alpha}, bounds);
}

void cornu_paint_focus(const CornuPainter *painter, GtkWidget *widget) {
  if (!gtk_widget_has_visible_focus(widget))
    return;
  cornu_painter_trace_rounded(painter, cornu_box_grow(cornu_painter_frame(painter), -1), 4);
  cornu_pen_use(painter->cr, (CornuPen){cornu_colour_fade(painter->palette->accent, 0.5), 2}, 0);
  cairo_stroke(painter->cr);
}

gpointer cornu_widget_listen(GtkWidget *widget, gpointer controller, const char *signal, GCallback callback) {
  g_signal_connect_swapped(controller, signal, callback, widget);
  gtk_widget_add_controller(widget, controller);
  return controller;
}
