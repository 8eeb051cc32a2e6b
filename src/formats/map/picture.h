/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the pictures that maps and backgrounds are made of. Their size is checked before memory is taken. */
#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

/* A PGM, or anything else that gdk-pixbuf reads. Errors name the file. */
GdkPixbuf *cornu_picture_load(const char *path, GError **error);

/* Calls `read` for each row, from the top one, with greys from 0 (black) to 1 and NAN where the picture is not
 * opaque. A PGM keeps its full depth; a colour is the mean of red, green and blue. */
typedef void (*CornuGreyRowFunc)(const double *greys, guint row, guint width, guint height, gpointer data);
gboolean cornu_picture_read_greys(const char *path, CornuGreyRowFunc read, gpointer data, GError **error);

/* The first `most` bytes, at most, of an ordinary file; a device or a pipe is refused. Errors name the file. */
GBytes *cornu_map_file_read(const char *path, gsize most, GError **error);
