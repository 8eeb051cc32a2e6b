/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and writes projects off the main thread. */
#pragma once

#include "document/project.h"

#include <gio/gio.h>

#define CORNU_PROJECT_SUFFIX ".cornu"

typedef struct {
  CornuProject *project;
  char *path, *stamp;
  gboolean is_import;
  GPtrArray *warnings; /* owned strings */
} CornuOpened;

void cornu_opened_free(CornuOpened *opened);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuOpened, cornu_opened_free)

/* A text that changes whenever the file does; NULL when there is no such file. */
char *cornu_dup_file_stamp(const char *path);

/* A project or anything importable. `owner` is kept alive, and is the callback's source. */
void cornu_disk_open_async(gpointer owner, const char *path, GAsyncReadyCallback callback, gpointer data);
CornuOpened *cornu_disk_open_finish(GAsyncResult *result, GError **error);

/* Stands for whatever stamp the file has. */
#define CORNU_ANY_STAMP "*"

/* Fails with G_IO_ERROR_WRONG_ETAG, writing nothing, when there is a file and its stamp is not `expected`. */
void cornu_disk_save_async(gpointer owner, const CornuProject *project, const char *path, const char *expected,
                           GAsyncReadyCallback callback, gpointer data);

/* The new stamp. */
char *cornu_disk_save_finish(GAsyncResult *result, GError **error);
