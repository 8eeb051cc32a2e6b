/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns text in the encodings that editors and spreadsheets save into UTF-8. */
#include "document/error.h"
#include "document/files.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define DOS_END_OF_FILE 0x1A
#define SNIFFED_BYTES 256

typedef struct {
  const char *name, *mark;
  gsize mark_size;
} Encoding;

/* A mark that starts like another stands before it. */
static const Encoding marked_encodings[] = {
    {"UTF-32LE", "\xFF\xFE\0\0", 4}, {"UTF-32BE", "\0\0\xFE\xFF", 4}, {"UTF-16LE", "\xFF\xFE", 2},
    {"UTF-16BE", "\xFE\xFF", 2},     {"UTF-8", "\xEF\xBB\xBF", 3},
};

/* Digits and punctuation put a zero in every other byte of UTF-16. */
static const char *sniff_utf16(const char *data, gsize size) {
  gsize zeros[2] = {0}, sniffed = MIN(size, SNIFFED_BYTES);
  for (gsize i = 0; i < sniffed; i++)
    zeros[i % 2] += data[i] == '\0';
  guint wide = zeros[1] > zeros[0];
  if (size % 2 != 0 || zeros[wide] * 4 <= sniffed || zeros[!wide] * 8 > zeros[wide])
    return NULL;
  return wide == 1 ? "UTF-16LE" : "UTF-16BE";
}

static Encoding find_encoding(const char *data, gsize size) {
  for (guint i = 0; i < G_N_ELEMENTS(marked_encodings); i++) {
    const Encoding *encoding = &marked_encodings[i];
    if (size >= encoding->mark_size && memcmp(data, encoding->mark, encoding->mark_size) == 0)
      return *encoding;
  }
  return (Encoding){sniff_utf16(data, size)};
}

/* A code page hardly ever spells a valid character of UTF-8 by chance. */
static gboolean is_mostly_utf8(const char *data, gsize size) {
  gssize balance = 0;
  for (const char *at = data, *end = data + size; at < end;) {
    gboolean is_valid = (gint32)g_utf8_get_char_validated(at, end - at) >= 0;
    balance += is_valid ? (guchar)*at > G_MAXINT8 : -1;
    at = is_valid ? g_utf8_next_char(at) : at + 1;
  }
  return balance >= 0;
}

static char *decode_invalid(const char *data, gsize size, gsize *length, GPtrArray *warnings, GError **error) {
  const char *first_other = NULL;
  g_utf8_validate_len(data, size, &first_other);
  if (is_mostly_utf8(data, size)) {
    cornu_warn(warnings, _("Line %u: Some bytes are not UTF-8, and were replaced."), cornu_line_at(data, first_other));
    char *text = g_utf8_make_valid(data, (gssize)size);
    *length = strlen(text);
    return text;
  }
  cornu_warn(warnings,
             _("Line %u: The text is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8."),
             cornu_line_at(data, first_other));
  /* Five bytes mean nothing in that code page, but other code pages use them. */
  g_autofree char *known = g_strdelimit(g_strndup(data, size), "\x81\x8D\x8F\x90\x9D", '?');
  return g_convert(known, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, length, error);
}

static char *decode(const char *data, gsize size, gsize *length, GPtrArray *warnings, GError **error) {
  Encoding encoding = find_encoding(data, size);
  if (encoding.name == NULL && memchr(data, '\0', size) == NULL && !g_utf8_validate_len(data, size, NULL))
    return decode_invalid(data, size, length, warnings, error);
  if (encoding.name == NULL) {
    *length = size;
    return g_strndup(data, size);
  }
  char *text = g_convert(data + encoding.mark_size, (gssize)(size - encoding.mark_size), "UTF-8", encoding.name, NULL,
                         length, NULL);
  if (text == NULL)
    cornu_fail(error, _("The text starts as %s but is damaged or cut short. Save it again as UTF-8."), encoding.name);
  return text;
}

char *cornu_decode_text(const void *data, gsize size, gsize *length, GPtrArray *warnings, GError **error) {
  g_autofree char *text = decode(size > 0 ? data : "", size, length, warnings, error);
  if (text == NULL)
    return NULL;
  if (!g_utf8_validate_len(text, *length, NULL)) {
    g_set_error_literal(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
                        _("This is not a text file. From a spreadsheet, save it as CSV first."));
    return NULL;
  }
  if (*length > 0 && text[*length - 1] == DOS_END_OF_FILE)
    text[--*length] = '\0';
  return g_steal_pointer(&text);
}
