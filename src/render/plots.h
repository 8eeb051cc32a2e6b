/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a sheet in two parts, each of which fills its painter's picture: the plots, one above the other, and
 * the footer with the axis, the "limited by" ribbon and the key to the rivals. Only their readings change with
 * the cursor, which is a time, or NAN for none. */
#pragma once

#include "render/sheet.h"

/* `line` is the painter's. */
double cornu_plots_least_height(const CornuSheet *sheet, double line);
double cornu_plots_footer_height(const CornuSheet *sheet, double width, double line);

/* A chart with the sheet's axis across a picture `width` pixels wide. Its height is not set. */
CornuChart cornu_plots_axis(const CornuSheet *sheet, double width, double line, CornuLengthUnit unit);

void cornu_plots_draw(const CornuPainter *painter, const CornuSheet *sheet);

/* An entry of a legend. */
typedef struct {
  CornuBox box;
  CornuPlotId plot;
  guint key;
} CornuPlotSwitch;

/* The titles, the legends with their values, and the cursor. `switches`, unless NULL, gets each CornuPlotSwitch. */
void cornu_plots_draw_readings(const CornuPainter *painter, const CornuSheet *sheet, double cursor, GArray *switches);

void cornu_plots_draw_footer(const CornuPainter *painter, const CornuSheet *sheet);
void cornu_plots_draw_footer_readings(const CornuPainter *painter, const CornuSheet *sheet, double cursor);

/* The CornuLimitId that holds the vehicle back at `t`, or −1. */
int cornu_audit_binding_at(const CornuAudit *audit, double t);
