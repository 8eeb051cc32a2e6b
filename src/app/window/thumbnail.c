/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pictures of project files, made in a worker. */
#include "app/window/thumbnail.h"

#include "formats/import.h"
#include "formats/map/project-world.h"
#include "render/figure.h"

typedef struct {
  gboolean dark;
  char path[];
} Order;

void cornu_thumbnail_free(CornuThumbnail *thumbnail) {
  g_clear_object(&thumbnail->picture);
  g_free(thumbnail);
}

static GdkTexture *draw(const CornuProject *project, const Order *order, GCancellable *cancellable) {
  CornuRequest request = cornu_project_request(project, 0, NULL);
  request.draft = TRUE;
  request.cancellable = cancellable;
  g_autoptr(CornuPlan) plan = cornu_plan_new(&request);
  if (!plan)
    return NULL;
  g_autoptr(CornuResult) result = cornu_result_new(plan);
  g_auto(CornuMapCache) map = {0};
  CornuFigure figure = {
      .project = project,
      .result = result,
      .map = cornu_project_load_world(project, order->path, &map, NULL).map,
      .project_path = order->path,
      .dark = order->dark,
      .width = CORNU_THUMBNAIL_WIDTH,
      .height = CORNU_THUMBNAIL_HEIGHT,
  };
  g_autoptr(GBytes) png = cornu_figure_write_thumbnail(&figure, NULL);
  return png ? gdk_texture_new_from_bytes(png, NULL) : NULL;
}

static void make_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  const Order *order = data;
  const CornuReader *reader = cornu_readers[0];
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(CornuProject) project = cornu_import_file(order->path, &reader, warnings, NULL);
  CornuThumbnail *thumbnail = g_new0(CornuThumbnail, 1);
  if (project)
    *thumbnail = (CornuThumbnail){draw(project, order, cancellable), project->vehicle.type};
  g_task_return_pointer(task, thumbnail, (GDestroyNotify)cornu_thumbnail_free);
}

void cornu_thumbnail_make_async(const char *path, gboolean dark, GCancellable *cancellable,
                                GAsyncReadyCallback callback, gpointer data) {
  size_t size = strlen(path) + 1;
  Order *order = g_malloc(sizeof *order + size);
  order->dark = dark;
  memcpy(order->path, path, size);
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
  g_task_set_task_data(task, order, g_free);
  g_task_run_in_thread(task, make_in_thread);
}

CornuThumbnail *cornu_thumbnail_make_finish(GAsyncResult *result) {
  return g_task_propagate_pointer(G_TASK(result), NULL);
}
