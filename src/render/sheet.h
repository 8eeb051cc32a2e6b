/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sheet of plots over one axis of time or distance: what is on it. render/plots.h draws it. */
#pragma once

#include "render/chart.h"
#include "render/result.h"

/* A plot of something that is not part of a result. */
typedef struct {
  char *title;
  CornuUnit unit;
  GArray *times, *values; /* double */
} CornuExtraPlot;

/* A legend has a switch for each of a plot's own traces, counted from 0, and these. */
enum {
  CORNU_SWITCH_LIMITS = CORNU_MAX_MODULES,
  CORNU_SWITCH_UNINTERRUPTED,
  CORNU_SWITCH_FIRST_RIVAL,
};

/* What to plot. It borrows its members, and any may be zero. */
typedef struct {
  CornuResult *result;
  gboolean stale; /* greys it out */
  const CornuRival *rivals;
  guint n_rivals;
  guint plots;             /* CORNU_PLOT_BIT; those that the result lacks are left out */
  const GPtrArray *extras; /* CornuExtraPlot */
  double clearance;        /* m; the gap to keep */
  gboolean over_distance;
  CornuInterval zoom;          /* in s or m; without a length, all of it */
  guint hidden[CORNU_N_PLOTS]; /* a bit for each switch that is off */
  gboolean without_key;        /* to the rivals */
} CornuSheetSpec;

typedef struct {
  CornuSeries series;   /* over the sheet's axis */
  const double *times;  /* of its points; NULL for a limit, which has no value to read out */
  CornuSeries impulses; /* over the sheet's axis */
  CornuPen pen;
  CornuLabel name;
  guint key; /* its switch; the first line with each has an entry in the legend */
  gboolean hidden, filled;
} CornuPlotLine;

typedef struct {
  int plot; /* a CornuPlotId, or −1 for an extra plot */
  const char *title;
  CornuUnit unit;
  GArray *lines; /* CornuPlotLine, the topmost first */
  CornuInterval y;
  double peak;      /* the greatest magnitude among its traces */
  GArray *excesses; /* CornuInterval on the sheet's axis */
} CornuPlotRow;

/* Among rivals the route's own traces are this much wider, since the first rival's are solid too. */
#define CORNU_OWN_TRACE_WEIGHT 1.6

/* It is valid as long as what its spec borrows. */
typedef struct {
  CornuSheetSpec spec;
  const CornuPalette *palette;
  CornuResult *lead;      /* whose limits and events it shows: the result, or else a rival; NULL for an empty sheet */
  CornuInterval whole, x; /* all of the axis, and the part shown */
  GArray *rows;           /* CornuPlotRow */
  GPtrArray *close_samples, *numbers;
} CornuSheet;

CornuSheet *cornu_sheet_new(const CornuSheetSpec *spec, const CornuPalette *palette);
void cornu_sheet_free(CornuSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuSheet, cornu_sheet_free)

/* Between the lead's time and the sheet's axis. */
double cornu_sheet_time_to_x(const CornuSheet *sheet, double t);
double cornu_sheet_x_to_time(const CornuSheet *sheet, double x);

/* The time until the result, each rival and the deadline are over; 0 when there is no trajectory. */
double cornu_results_longest_time(const CornuResult *result, const CornuRival *rivals, guint n_rivals);
