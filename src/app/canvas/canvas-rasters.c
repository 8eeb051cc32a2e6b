/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prepares the map and the background for drawing, in a thread, whenever the project names another. */
#include "app/canvas/canvas-private.h"

void cornu_raster_slot_clear(CornuRasterSlot *slot) {
  g_cancellable_cancel(slot->loading);
  g_clear_object(&slot->loading);
  g_clear_pointer(&slot->raster, cornu_raster_unref);
  g_clear_pointer(&slot->grid, cornu_grid_unref);
  g_clear_pointer(&slot->path, g_free);
}

static void prepare_map(GTask *task, gpointer source, gpointer grid, GCancellable *cancellable) {
  g_task_return_pointer(task, cornu_raster_new_for_grid(grid), (GDestroyNotify)cornu_raster_unref);
}

static void load_background(GTask *task, gpointer source, gpointer path, GCancellable *cancellable) {
  GError *error = NULL;
  CornuRaster *raster = cornu_raster_load(path, &error);
  if (raster)
    g_task_return_pointer(task, raster, (GDestroyNotify)cornu_raster_unref);
  else
    g_task_return_error(task, error);
}

/* The task has no source, lest a thread drop the widget's last reference. Disposing of the canvas cancels it. */
static void prepared_cb(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GError) error = NULL;
  CornuRaster *raster = g_task_propagate_pointer(G_TASK(result), &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  CornuCanvas *self = data;
  CornuRasterSlot *slot = g_task_get_cancellable(G_TASK(result)) == self->map.loading ? &self->map : &self->background;
  slot->raster = raster;
  if (error)
    cornu_editor_show_message(self->editor, error->message);
  else
    cornu_canvas_fit(self);
  cornu_canvas_scene_changed(self);
}

static void prepare(CornuCanvas *self, CornuRasterSlot *slot, GTaskThreadFunc work, gpointer from,
                    GDestroyNotify free_from) {
  slot->loading = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, slot->loading, prepared_cb, self);
  g_task_set_task_data(task, from, free_from);
  g_task_run_in_thread(task, work);
}

void cornu_canvas_update_rasters(CornuCanvas *self) {
  CornuGrid *grid = cornu_editor_get_world(self->editor).map;
  if (grid != self->map.grid) {
    cornu_raster_slot_clear(&self->map);
    self->map.grid = grid ? cornu_grid_ref(grid) : NULL;
    if (grid)
      prepare(self, &self->map, prepare_map, cornu_grid_ref(grid), (GDestroyNotify)cornu_grid_unref);
  }
  const char *file = cornu_editor_get_project(self->editor)->background.file;
  g_autofree char *path = file ? cornu_editor_dup_file(self->editor, file) : NULL;
  if (g_strcmp0(path, self->background.path) != 0) {
    cornu_raster_slot_clear(&self->background);
    self->background.path = g_strdup(path);
    if (path)
      prepare(self, &self->background, load_background, g_strdup(path), g_free);
  }
}
