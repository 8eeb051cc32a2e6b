/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a route was last exported. Absent members follow engine/model/field.h. */
#pragma once

#include "engine/model/field.h"

typedef struct {
  char *format; /* an id of the table of formats */
  char *file;   /* relative to the project where it can be */
  double period;
} CornuExportSettings;

extern const CornuField cornu_export_fields[];
