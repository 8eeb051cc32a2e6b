/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Under the plots: the "limited by" ribbon, the axis, and the key to the rivals. */
#include "render/legend.h"
#include "render/plots.h"

#include <glib/gi18n-lib.h>

/* In pixels. */
#define RIBBON_HEIGHT 13
#define ENTRY_GAP 12

#define KEY_COLUMNS 3

static gboolean has_ribbon(const CornuSheet *sheet) {
  return sheet->lead != NULL && sheet->lead == sheet->spec.result;
}

static guint count_key_entries(const CornuSheet *sheet) {
  return sheet->lead && sheet->spec.n_rivals > 0 ? sheet->spec.n_rivals + has_ribbon(sheet) : 0;
}

static double ribbon_bottom(const CornuSheet *sheet, double line) {
  return has_ribbon(sheet) ? line + RIBBON_HEIGHT : 0;
}

double cornu_plots_footer_height(const CornuSheet *sheet, double line) {
  return ribbon_bottom(sheet, line) + line * (1 + ceil((double)count_key_entries(sheet) / KEY_COLUMNS)) + 3;
}

static CornuChart chart_of_ribbon(const CornuPainter *painter, const CornuSheet *sheet) {
  CornuChart chart = cornu_plots_axis(sheet, painter->view.width, painter->line, painter->unit);
  chart.frame.max.y = ribbon_bottom(sheet, painter->line);
  chart.frame.min.y = chart.frame.max.y - RIBBON_HEIGHT;
  return chart;
}

int cornu_audit_binding_at(const CornuAudit *audit, double t) {
  const CornuLimitSpan *spans = (CornuLimitSpan *)audit->binding->data;
  guint low = 0, high = audit->binding->len;
  while (low + 1 < high) {
    guint middle = (low + high) / 2;
    if (spans[middle].from <= t)
      low = middle;
    else
      high = middle;
  }
  return high > 0 && t <= spans[low].to ? spans[low].limit : -1;
}

static CornuColour colour_of_limit(const CornuPainter *painter, const CornuSheet *sheet, int limit) {
  if (limit < 0)
    return painter->palette->minor_grid;
  return sheet->spec.stale ? painter->palette->stale : cornu_palette_limit(painter->palette, limit);
}

static void draw_span(const CornuPainter *painter, const CornuSheet *sheet, CornuBox box, int limit) {
  CornuColour colour = colour_of_limit(painter, sheet, limit);
  cornu_paint_box(painter, box, colour);
  if (limit < 0 || cornu_box_size(box).x < 2 * painter->line || painter->line > 1.5 * RIBBON_HEIGHT)
    return;
  const char *title = cornu_legend_limit_title(limit);
  gboolean light = 0.3 * colour.red + 0.59 * colour.green + 0.11 * colour.blue > 0.5;
  if (cornu_painter_measure(painter, title).x + 8 < cornu_box_size(box).x)
    cornu_paint_text(painter, cornu_box_centre(box), CORNU_ALIGN_CENTRE, title,
                     light ? (CornuColour){0, 0, 0, 1} : (CornuColour){1, 1, 1, 1});
}

/* Column by column, so that it costs the same for any number of spans. */
static void draw_ribbon(const CornuPainter *painter, const CornuSheet *sheet, const CornuChart *chart) {
  const CornuPlan *plan = cornu_result_get_plan(sheet->lead);
  const CornuSamples *samples = cornu_result_get_samples(sheet->lead);
  const CornuSeries times = {samples->s, samples->t, samples->count};
  int width = (int)cornu_box_size(chart->frame).x, start = 0, current = -1;
  for (int column = 0; column <= width; column++) {
    double x = cornu_chart_pixel_to_x(chart, chart->frame.min.x + column + 0.5);
    int limit = cornu_audit_binding_at(plan->audit, sheet->spec.over_distance ? cornu_series_value_at(times, x) : x);
    if (limit == current && column < width)
      continue;
    draw_span(
        painter, sheet,
        (CornuBox){{chart->frame.min.x + start, chart->frame.min.y}, {chart->frame.min.x + column, chart->frame.max.y}},
        current);
    start = column;
    current = limit;
  }
}

static void draw_key(const CornuPainter *painter, const CornuSheet *sheet, const CornuChart *chart) {
  const CornuPalette *palette = painter->palette;
  double width = cornu_box_size(chart->frame).x / KEY_COLUMNS;
  for (guint i = 0; i < count_key_entries(sheet); i++) {
    const CornuRival *rival = has_ribbon(sheet) && i == 0 ? NULL : &sheet->spec.rivals[i - has_ribbon(sheet)];
    guint row = i / KEY_COLUMNS, column = i % KEY_COLUMNS;
    CornuVec2 pixel = {chart->frame.min.x + column * width, chart->frame.max.y + (row + 1.5) * painter->line + 1};
    gboolean driven = rival == NULL || cornu_result_get_trajectory(rival->result);
    const char *name = rival == NULL ? _("This route") : rival->name ? rival->name : "";
    /* Translators: %s is the name of a curve and timing. */
    g_autofree char *text =
        driven || rival->result == NULL ? g_strdup(name) : g_strdup_printf(_("%s (cannot be driven)"), name);
    cornu_legend_draw_swatch(painter, pixel,
                             rival ? cornu_palette_variant_pen(palette, rival - sheet->spec.rivals)
                                   : (CornuPen){palette->ink, 1.6});
    cornu_paint_text_within(painter, (CornuVec2){pixel.x + CORNU_SWATCH_WIDTH, pixel.y}, CORNU_ALIGN_LEFT, text,
                            driven ? palette->ink : palette->dim_ink, width - CORNU_SWATCH_WIDTH - ENTRY_GAP);
  }
}

void cornu_plots_draw_footer(const CornuPainter *painter, const CornuSheet *sheet) {
  CornuChart chart = chart_of_ribbon(painter, sheet);
  cornu_paint_box(painter, cornu_painter_frame(painter), painter->palette->paper);
  if (has_ribbon(sheet))
    draw_ribbon(painter, sheet, &chart);
  if (sheet->lead)
    cornu_chart_draw_x_labels(painter, &chart);
  draw_key(painter, sheet, &chart);
}

void cornu_plots_draw_footer_readings(const CornuPainter *painter, const CornuSheet *sheet, double cursor) {
  if (!has_ribbon(sheet))
    return;
  const CornuPalette *palette = painter->palette;
  const CornuAudit *audit = cornu_result_get_plan(sheet->lead)->audit;
  CornuChart chart = chart_of_ribbon(painter, sheet);
  CornuVec2 pixel = {chart.frame.min.x, painter->line / 2};
  CornuBox box = cornu_paint_heading(painter, pixel, CORNU_ALIGN_LEFT,
                                     sheet->spec.stale ? _("Out of date") : _("Limited by"), palette->ink);
  if (sheet->spec.stale)
    return;
  int limits[CORNU_N_LIMITS], current = cornu_audit_binding_at(audit, cursor);
  pixel.x = box.max.x + ENTRY_GAP;
  for (guint i = 0, count = cornu_legend_list_binding(audit, limits); i < count; i++) {
    const char *title = cornu_legend_limit_title(limits[i]);
    double left = pixel.x + CORNU_SWATCH_WIDTH, right = left + cornu_painter_measure(painter, title).x;
    if (right > painter->view.width)
      break;
    cornu_legend_draw_swatch(painter, pixel, cornu_legend_limit_pen(palette, limits[i]));
    cornu_paint_text(painter, (CornuVec2){left, pixel.y}, CORNU_ALIGN_LEFT, title,
                     limits[i] == current ? palette->ink : palette->dim_ink);
    if (limits[i] == current)
      cornu_paint_box(painter, (CornuBox){{left, painter->line - 2}, {right, painter->line - 1}}, palette->ink);
    pixel.x = right + ENTRY_GAP;
  }
  if (!isnan(cursor))
    cornu_chart_draw_rule(painter, &chart, cornu_sheet_time_to_x(sheet, cursor), (CornuPen){palette->ink, 1});
}
