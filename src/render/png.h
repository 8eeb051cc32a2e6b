/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes an opaque image as a PNG file. Cairo's writer tries every filter on each row and uses one core, which takes
 * longer than drawing most figures. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* `image` has the format RGB24. The bytes do not depend on the number of threads. */
cairo_status_t cornu_png_append(GByteArray *out, cairo_surface_t *image);
