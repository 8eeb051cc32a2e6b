/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and writes whole files. Errors do not name the file: the caller does. */
#pragma once

#include "document/project.h"

/* Reads a file, pipe or device of at most CORNU_MAX_FILE_BYTES. */
GBytes *cornu_read_bytes(const char *path, GError **error);

/* Gives terminated UTF-8 without a byte-order mark, from UTF-8, UTF-16 or UTF-32. Any other text is taken as
 * Windows-1252, with a warning. Binary data is an error. `warnings` (owned strings) may be NULL. */
char *cornu_decode_text(const void *data, gsize size, gsize *length, GPtrArray *warnings, GError **error);

/* Reads and decodes. */
char *cornu_read_text(const char *path, gsize *length, GPtrArray *warnings, GError **error);

/* Replaces the file in one step, so that any failure leaves the old one whole. It keeps the permissions and follows
 * symbolic links. A pipe or device, /dev/stdout among them, is simply written to. */
gboolean cornu_write_file(const char *path, const void *data, gsize size, GError **error);
gboolean cornu_write_bytes(const char *path, GBytes *bytes, GError **error);

/* Whether both paths lead to one ordinary file. */
gboolean cornu_is_same_file(const char *a, const char *b);

/* Refuses a project that could not be opened again. An arm without start_joints is saved with the postures that it
 * takes. The paths that the project names are written as they are. */
gboolean cornu_project_save(const CornuProject *project, const char *path, GError **error);
