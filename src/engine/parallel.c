/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "engine/parallel.h"

#define MAX_THREADS 16

typedef struct {
  guint count, batch, n_batches;
  CornuBatchFunc func;
  gpointer data;
  gint next_batch;
} Work;

static gpointer take_batches(gpointer data) {
  Work *work = data;
  for (guint index; (index = g_atomic_int_add(&work->next_batch, 1)) < work->n_batches;) {
    guint first = index * work->batch;
    work->func(first, first + MIN(work->batch, work->count - first), work->data);
  }
  return NULL;
}

static guint count_threads(void) {
  const char *setting = g_getenv("CORNU_THREADS");
  guint64 asked;
  if (setting != NULL && g_ascii_string_to_unsigned(setting, 10, 1, MAX_THREADS, &asked, NULL))
    return asked;
  return MIN(g_get_num_processors(), MAX_THREADS);
}

void cornu_parallel_for(guint count, guint batch, CornuBatchFunc func, gpointer data) {
  Work work = {count, batch, cornu_count_batches(count, batch), func, data};
  GThread *helpers[MAX_THREADS] = {NULL};
  guint n_threads = work.n_batches > 1 ? MIN(work.n_batches, count_threads()) : 1;
  /* A thread that cannot be started leaves its batches to the others. */
  for (guint i = 1; i < n_threads; i++)
    helpers[i] = g_thread_try_new("cornu-plan", take_batches, &work, NULL);
  take_batches(&work);
  for (guint i = 1; i < n_threads; i++)
    if (helpers[i] != NULL)
      g_thread_join(helpers[i]);
}
