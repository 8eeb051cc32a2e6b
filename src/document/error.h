/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The error domain of bad input. Messages are translated and name the line, key or waypoint. */
#pragma once

#include <glib.h>

#define CORNU_ERROR (cornu_error_quark())
GQuark cornu_error_quark(void);

typedef enum {
  CORNU_ERROR_INVALID,
  CORNU_ERROR_AMBIGUOUS,
  CORNU_ERROR_UNSUPPORTED,
  CORNU_ERROR_TOO_NEW,
  CORNU_ERROR_TOO_LARGE,
} CornuError;
