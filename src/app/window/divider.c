/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "app/window/divider.h"

#include "app/plots/plots-pane.h"

/* The plots push it no higher than this share of the height. */
#define LEAST_CANVAS_SHARE 0.42

struct CornuDivider {
  GtkPaned *paned;
  GSettings *settings;
  gboolean comparing;
  gboolean is_users; /* it stands where the settings had it, or where it was dragged since */
  guint tick;
};

static int find_usual_position(CornuDivider *self, int height) {
  return (int)lround(height * g_settings_get_double(self->settings, "canvas-share"));
}

static gboolean place_cb(GtkWidget *paned, GdkFrameClock *clock, gpointer data) {
  CornuDivider *self = data;
  int height = gtk_widget_get_height(paned), position = find_usual_position(self, height);
  if (height == 0)
    return G_SOURCE_CONTINUE;
  if (self->comparing) {
    int needed = cornu_plots_pane_measure_unscrolled(CORNU_PLOTS_PANE(gtk_paned_get_end_child(self->paned)));
    position = MIN(position, MAX(height - needed - 1, (int)(LEAST_CANVAS_SHARE * height)));
  }
  gtk_paned_set_position(self->paned, position);
  self->is_users = !self->comparing;
  self->tick = 0;
  return G_SOURCE_REMOVE;
}

/* The height is known only once the window is laid out. */
static void place_soon(CornuDivider *self) {
  if (self->tick == 0 && !self->is_users)
    self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self->paned), place_cb, self, NULL);
}

void cornu_divider_remember(CornuDivider *self) {
  int height = gtk_widget_get_height(GTK_WIDGET(self->paned));
  if (self->is_users && height > 0 && gtk_widget_get_visible(gtk_paned_get_end_child(self->paned)))
    g_settings_set_double(self->settings, "canvas-share", MIN((double)gtk_paned_get_position(self->paned) / height, 1));
}

static CornuDivider *divider_of(GtkPaned *paned) {
  return g_object_get_data(G_OBJECT(paned), "cornu-divider");
}

static void mode_changed_cb(GtkWidget *compare_panel, GParamSpec *spec, GtkPaned *paned) {
  CornuDivider *self = divider_of(paned);
  cornu_divider_remember(self);
  self->comparing = gtk_widget_get_visible(compare_panel);
  self->is_users = FALSE;
  place_soon(self);
}

static void divider_free(gpointer data) {
  CornuDivider *self = data;
  g_object_unref(self->settings);
  g_free(self);
}

CornuDivider *cornu_divider_attach(GtkPaned *paned, GtkWidget *compare_panel, GSettings *settings) {
  CornuDivider *self = g_new(CornuDivider, 1);
  *self = (CornuDivider){paned, g_object_ref(settings)};
  g_object_set_data_full(G_OBJECT(paned), "cornu-divider", self, divider_free);
  /* Near enough for the first frame. */
  gtk_paned_set_position(paned, find_usual_position(self, g_settings_get_int(settings, "window-height")));
  g_signal_connect_swapped(paned, "map", G_CALLBACK(place_soon), self);
  g_signal_connect_swapped(paned, "notify::max-position", G_CALLBACK(place_soon), self);
  g_signal_connect_object(compare_panel, "notify::visible", G_CALLBACK(mode_changed_cb), paned, G_CONNECT_DEFAULT);
  return self;
}
