/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Independent jobs on all cores. Callers cut their work the same way on every machine, so no result depends on the
 * number of threads, which the environment variable CORNU_THREADS can set. */
#pragma once

#include <glib.h>

/* Does the jobs from `first` up to, but not including, `end`. */
typedef void (*CornuBatchFunc)(guint first, guint end, gpointer data);

/* Calls `func` for batches of `batch` jobs until all `count` are done. A single batch starts no thread. */
void cornu_parallel_for(guint count, guint batch, CornuBatchFunc func, gpointer data);

static inline guint cornu_count_batches(guint count, guint batch) {
  return count / batch + (count % batch > 0);
}
