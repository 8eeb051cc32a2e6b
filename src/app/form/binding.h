/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ties a control to one member of the structs that a CornuRecordFunc finds. */
#pragma once

#include "app/form/field-row.h"

/* The signals after which a bound control may show something else. */
#define CORNU_BINDING_SIGNALS "project-changed selection-changed view-changed"

typedef struct {
  CornuEditor *editor;
  const CornuField *field;
  CornuRecordFunc find;
  size_t base;             /* where the struct that holds the member lies within the one found */
  const CornuField *outer; /* the member of the struct found that it lies in; NULL when it is one itself */
} CornuBinding;

/* The `n`-th struct that holds the member, in the editor's project; NULL past the last. */
const void *cornu_binding_get_record(const CornuBinding *binding, guint n);

/* How many of a field's numbers or structs the vehicle has use for. */
guint cornu_binding_count(const CornuBinding *binding);

/* What the `index`-th of its numbers stands for while it is absent, or NAN. */
double cornu_binding_get_fallback(const CornuBinding *binding, guint index);

/* The binding of a member of this object, or of the `index`-th of these objects. */
CornuBinding cornu_binding_enter(const CornuBinding *binding, guint index, const CornuField *member);

/* Whether the member may be absent. */
gboolean cornu_binding_is_optional(const CornuBinding *binding);

typedef void (*CornuChangeFunc)(const CornuBinding *binding, void *record, gconstpointer data);

/* Changes every record as one undo step, through cornu_editor_try_commit(). */
gboolean cornu_binding_change(const CornuBinding *binding, CornuChangeFunc change, gconstpointer data, GError **error);

#define CORNU_MEMBER(type, binding, record) G_STRUCT_MEMBER(type, record, (binding)->field->offset)
