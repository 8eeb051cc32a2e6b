/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "document/json-writer.h"

#include <math.h>
#include <string.h>

void cornu_append_shortest(GString *out, double number) {
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++)
    if (g_ascii_strtod(g_ascii_formatd(text, sizeof text, formats[i], number), NULL) == number)
      break;
  g_string_append(out, number == 0 ? "0" : text);
}

static void append_string(GString *out, const char *text) {
  g_string_append_c(out, '"');
  for (; *text != '\0'; text++) {
    if (*text == '"' || *text == '\\')
      g_string_append_c(out, '\\');
    if (*text == '\n')
      g_string_append(out, "\\n");
    else if ((guchar)*text < ' ')
      g_string_append_printf(out, "\\u%04x", (guint)*text);
    else
      g_string_append_c(out, *text);
  }
  g_string_append_c(out, '"');
}

static void break_line(CornuJsonWriter *writer) {
  g_string_append_c(writer->out, '\n');
  for (guint i = 0; i < writer->depth; i++)
    g_string_append_len(writer->out, "  ", 2);
}

static void begin_child(CornuJsonWriter *writer, const char *key) {
  if (writer->has_children)
    g_string_append(writer->out, writer->line_depth > 0 ? ", " : ",");
  if (writer->line_depth == 0 && writer->depth > 0)
    break_line(writer);
  writer->has_children = TRUE;
  if (key != NULL) {
    append_string(writer->out, key);
    g_string_append_len(writer->out, ": ", 2);
  }
}

static void begin(CornuJsonWriter *writer, const char *key, CornuJsonLayout layout, gboolean is_object) {
  g_assert(writer->depth < 64);
  begin_child(writer, key);
  g_string_append_c(writer->out, is_object ? '{' : '[');
  writer->objects |= (guint64)is_object << writer->depth++;
  writer->has_children = FALSE;
  if (layout == CORNU_JSON_ONE_LINE && writer->line_depth == 0)
    writer->line_depth = writer->depth;
}

void cornu_json_begin_object(CornuJsonWriter *writer, const char *key, CornuJsonLayout layout) {
  begin(writer, key, layout, TRUE);
}

void cornu_json_begin_array(CornuJsonWriter *writer, const char *key, CornuJsonLayout layout) {
  begin(writer, key, layout, FALSE);
}

void cornu_json_end(CornuJsonWriter *writer) {
  guint64 bit = (guint64)1 << --writer->depth;
  if (writer->line_depth == 0 && writer->has_children)
    break_line(writer);
  g_string_append_c(writer->out, writer->objects & bit ? '}' : ']');
  writer->objects &= ~bit;
  writer->has_children = TRUE;
  if (writer->line_depth > writer->depth)
    writer->line_depth = 0;
}

void cornu_json_write_string(CornuJsonWriter *writer, const char *key, const char *text) {
  begin_child(writer, key);
  if (text != NULL)
    append_string(writer->out, text);
  else
    g_string_append(writer->out, "null");
}

void cornu_json_write_number(CornuJsonWriter *writer, const char *key, double number) {
  begin_child(writer, key);
  if (isfinite(number))
    cornu_append_shortest(writer->out, number);
  else
    g_string_append(writer->out, "null");
}

void cornu_json_write_numbers(CornuJsonWriter *writer, const char *key, const double *numbers, guint count) {
  cornu_json_begin_array(writer, key, CORNU_JSON_ONE_LINE);
  for (guint i = 0; i < count; i++)
    cornu_json_write_number(writer, NULL, numbers[i]);
  cornu_json_end(writer);
}

void cornu_json_write_boolean(CornuJsonWriter *writer, const char *key, gboolean value) {
  begin_child(writer, key);
  g_string_append(writer->out, value ? "true" : "false");
}

void cornu_json_write_value(CornuJsonWriter *writer, const CornuJson *value) {
  switch (value->kind) {
  case CORNU_JSON_NULL:
  case CORNU_JSON_STRING:
    cornu_json_write_string(writer, value->key, cornu_json_string(value));
    break;
  case CORNU_JSON_FALSE:
  case CORNU_JSON_TRUE:
    cornu_json_write_boolean(writer, value->key, value->kind == CORNU_JSON_TRUE);
    break;
  case CORNU_JSON_NUMBER:
    begin_child(writer, value->key);
    g_string_append_len(writer->out, value->text, value->count);
    break;
  case CORNU_JSON_ARRAY:
  case CORNU_JSON_OBJECT:
    begin(writer, value->key, CORNU_JSON_ONE_LINE, value->kind == CORNU_JSON_OBJECT);
    CORNU_JSON_FOREACH(child, value) {
      cornu_json_write_value(writer, child);
    }
    cornu_json_end(writer);
    break;
  }
}

void cornu_json_write_raw(CornuJsonWriter *writer, const char *json, gsize length) {
  begin_child(writer, NULL);
  g_string_append_len(writer->out, json, length);
}
