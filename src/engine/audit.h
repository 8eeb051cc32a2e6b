/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the true peak of every limited quantity. It alone decides whether a trajectory is good. */
#pragma once

#include "engine/trajectory.h"

/* A peak may be this far over its limit, relatively, and still count as keeping it. */
#define CORNU_AUDIT_TOLERANCE 2e-5

typedef struct {
  double peak;     /* the greatest magnitude, in the limit's own unit; INFINITY at a jump */
  double at;       /* s */
  double usage;    /* the greatest share of the limit in force, which zones may lower; above 1 is an excess */
  double usage_at; /* s */
} CornuPeak;

/* A time span and the limit that it concerns. */
typedef struct {
  double from, to; /* s */
  int limit;       /* a CornuLimitId, or −1 for none */
} CornuLimitSpan;

typedef struct {
  CornuPeak peaks[CORNU_N_LIMITS][CORNU_MAX_JOINTS]; /* zero for a limit that never applies */
  GArray *binding;  /* CornuLimitSpan, end to end: the limit that holds the vehicle back */
  GArray *excesses; /* CornuLimitSpan where a limit is broken; a jump has no length */
  guint broken;     /* CORNU_LIMIT_BIT of each limit broken */
} CornuAudit;

CornuAudit *cornu_audit_new(const CornuTrajectory *trajectory);
void cornu_audit_free(CornuAudit *audit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuAudit, cornu_audit_free)

/* The greatest share of its range that each bound uses while `profile` drives `run`, jumps inside included. */
void cornu_audit_profile(const CornuRun *run, const GArray *profile, double usage[CORNU_MAX_BOUNDS]);
