/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A strict JSON reader. It stands in for json-glib, whose values do not know their line, which lets the last of two
 * equal keys win, recurses without a bound, and allocates each value on its own. This one refuses duplicate keys and
 * whatever exceeds document/caps.h. The accessors take NULL and values of the wrong kind, so they can be chained. */
#pragma once

#include <glib.h>

typedef enum {
  CORNU_JSON_NULL,
  CORNU_JSON_FALSE,
  CORNU_JSON_TRUE,
  CORNU_JSON_NUMBER,
  CORNU_JSON_STRING,
  CORNU_JSON_ARRAY,
  CORNU_JSON_OBJECT,
} CornuJsonKind;

/* All values of a text lie in one block, in the order in which they were written. */
typedef struct {
  CornuJsonKind kind;
  guint line;       /* from 1 */
  guint count;      /* the children of an array or object; the characters of a number */
  guint span;       /* this value and all inside it */
  const char *key;  /* NULL outside an object */
  const char *text; /* a string's value, or a number as it was written and not terminated */
} CornuJson;

/* `text` is UTF-8. Only the value returned is freed. */
CornuJson *cornu_json_parse(const char *text, gsize length, GError **error);
void cornu_json_free(CornuJson *root);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuJson, cornu_json_free)

static inline gboolean cornu_json_is(const CornuJson *value, CornuJsonKind kind) {
  return value != NULL && value->kind == kind;
}

/* The number of children. */
static inline guint cornu_json_length(const CornuJson *value) {
  return cornu_json_is(value, CORNU_JSON_ARRAY) || cornu_json_is(value, CORNU_JSON_OBJECT) ? value->count : 0;
}

/* The child after `child`, or the first when that is NULL; NULL after the last. */
static inline const CornuJson *cornu_json_next(const CornuJson *parent, const CornuJson *child) {
  if (parent == NULL)
    return NULL;
  const CornuJson *next = child == NULL ? parent + 1 : child + child->span;
  return next < parent + parent->span ? next : NULL;
}

#define CORNU_JSON_FOREACH(child, parent)                                                                              \
  for (const CornuJson *(child) = cornu_json_next(parent, NULL); (child) != NULL;                                      \
       (child) = cornu_json_next(parent, child))

/* NULL when there is none. Both take time in proportion to the number of children. */
const CornuJson *cornu_json_member(const CornuJson *object, const char *key);
const CornuJson *cornu_json_element(const CornuJson *array, guint index);

/* NAN for anything but a number; infinite for one that no double holds. */
double cornu_json_number(const CornuJson *value);

/* NULL for anything but a string. */
const char *cornu_json_string(const CornuJson *value);
