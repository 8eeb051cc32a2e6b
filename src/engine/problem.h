/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What planning has to tell the user: where, what, by how much, and what to try. */
#pragma once

#include "engine/math/vec2.h"

typedef enum {
  CORNU_PROBLEM_NOTE,       /* a forced stop or a fallback; the trajectory is good */
  CORNU_PROBLEM_WARNING,    /* something asked for was not honoured; the trajectory is good */
  CORNU_PROBLEM_BROKEN,     /* there is a trajectory, but it breaks a limit, the clearance or the deadline */
  CORNU_PROBLEM_IMPOSSIBLE, /* there is no trajectory */
} CornuSeverity;

typedef struct {
  CornuSeverity severity;
  char *message; /* translated plain text; waypoints count from 1 in it */
  int waypoint;  /* index from 0, or −1 */
  int limit;     /* a CornuLimitId, or −1 */
  CornuVec2 at;  /* NAN when it has no place */
  double time;   /* s; NAN when it has none */
} CornuProblem;

/* An array of CornuProblem *, which it owns. */
GPtrArray *cornu_problems_new(void);

/* Appends a problem with no place and returns it, for the caller to fill in what it knows. */
CornuProblem *cornu_problems_add(GPtrArray *problems, CornuSeverity severity, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* CORNU_PROBLEM_NOTE for an empty array. */
CornuSeverity cornu_problems_worst(const GPtrArray *problems);
