/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of readers. */
#pragma once

#include "document/project.h"

typedef struct {
  const char *path; /* for the route's name and for files beside it; may be NULL */
  const char *text; /* decoded to UTF-8 without a byte-order mark; NUL-terminated */
  gsize length;
  GPtrArray *warnings; /* owned strings: what the import left out */
} CornuImport;

typedef struct {
  const char *id, *title;
  gboolean (*recognises)(const CornuImport *import); /* by content, and cheaply */
  CornuProject *(*read)(const CornuImport *import, GError **error);
} CornuReader;

/* NULL-terminated, in the order in which they are tried; the first reads projects. */
extern const CornuReader *const cornu_readers[];

const CornuReader *cornu_reader_find(const char *id);

/* Reads a project or anything importable. `*reader` forces one when set, and gets the one used. */
CornuProject *cornu_import_file(const char *path, const CornuReader **reader, GPtrArray *warnings, GError **error);

/* The same for text that is in memory already. */
CornuProject *cornu_import_text(const CornuImport *import, const CornuReader **reader, GError **error);
