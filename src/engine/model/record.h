/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrays of authored structs, such as waypoints and obstacles, each with a field table and an `extras` text. */
#pragma once

#include "engine/model/field.h"

typedef struct {
  const CornuField *fields;
  size_t size, extras_offset;
  GDestroyNotify clear;
} CornuRecordType;

#define CORNU_RECORD_TYPE(type, fields, clear)                                                                         \
  { fields, sizeof(type), offsetof(type, extras), clear }

static inline void *cornu_record_at(const CornuRecordType *type, const GArray *records, guint index) {
  return records->data + index * type->size;
}

static inline char **cornu_record_extras(const CornuRecordType *type, const void *record) {
  return G_STRUCT_MEMBER_P(record, type->extras_offset);
}

/* The array clears its elements. */
GArray *cornu_records_new(const CornuRecordType *type);

/* Members outside the table are copied as they are, and not compared. */
GArray *cornu_records_copy(const CornuRecordType *type, const GArray *records);
gboolean cornu_records_equal(const CornuRecordType *type, const GArray *a, const GArray *b);
