/* SPDX-License-Identifier: GPL-3.0-or-later */
/* PNG files, as libpng reads them. */
#include "render/png.h"

#include <string.h>

static cairo_status_t read_cb(void *cursor, unsigned char *data, unsigned int length) {
  const guint8 **at = cursor;
  memcpy(data, *at, length);
  *at += length;
  return CAIRO_STATUS_SUCCESS;
}

static GByteArray *write_with_threads(cairo_surface_t *image, const char *count) {
  GByteArray *png = g_byte_array_new();
  g_setenv("CORNU_THREADS", count, TRUE);
  g_assert_cmpint(cornu_png_append(png, image), ==, CAIRO_STATUS_SUCCESS);
  return png;
}

/* Noise is the hardest to pack. */
static void assert_noise_survives(int width, int height) {
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  guint32 *pixels = (guint32 *)cairo_image_surface_get_data(image);
  for (int i = 0; i < width * height; i++)
    pixels[i] = (guint32)g_test_rand_int() | 0xff000000;
  g_autoptr(GByteArray) png = write_with_threads(image, "1"), again = write_with_threads(image, "3");
  g_assert_cmpmem(png->data, png->len, again->data, again->len);

  const guint8 *at = png->data;
  cairo_surface_t *read = cairo_image_surface_create_from_png_stream(read_cb, &at);
  g_assert_cmpint(cairo_surface_status(read), ==, CAIRO_STATUS_SUCCESS);
  g_assert_true(at == png->data + png->len);
  g_assert_cmpmem(cairo_image_surface_get_data(read),
                  cairo_image_surface_get_stride(read) * cairo_image_surface_get_height(read), pixels,
                  4 * width * height);
  cairo_surface_destroy(read);
  cairo_surface_destroy(image);
}

static void test_every_pixel_survives(void) {
  static const int sizes[][2] = {{1, 1}, {1, 300}, {333, 127}, {64, 128}, {5, 129}, {700, 513}};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++)
    assert_noise_survives(sizes[i][0], sizes[i][1]);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/png/round-trip", test_every_pixel_survives);
  return g_test_run();
}
