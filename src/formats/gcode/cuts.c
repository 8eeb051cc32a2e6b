/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "formats/gcode/cuts.h"

#include "formats/reader.h"

#include <glib/gi18n-lib.h>

/* m. Heights that differ by less are one level: relative moves leave rounding. */
#define SAME_LEVEL 1e-8

typedef enum { NOTE_CLEAR, NOTE_NO_POWER, NOTE_POWER, NOTE_NEVER_ON } Note;

static const CornuGcodeMove *move_at(const CornuGcodeProgram *program, guint index) {
  return &g_array_index(program->moves, CornuGcodeMove, index);
}

static void survey_tool(const CornuGcodeProgram *program, CornuGcodeCuts *cuts) {
  for (guint i = 0; i < program->moves->len; i++)
    cuts->switches_tool |= !move_at(program, i)->rapid && move_at(program, i)->tool.on;
  for (guint i = 0; i < program->moves->len; i++) {
    const CornuGcodeMove *move = move_at(program, i);
    if (move->rapid || move->tool.on != cuts->switches_tool)
      continue;
    cuts->sets_power |= move->tool.power > 0;
    cuts->ever_on |= move->tool.power != 0;
  }
}

/* A controller starts with an S of zero. */
static gboolean is_off(const CornuGcodeCuts *cuts, const CornuGcodeToolState *tool) {
  if (cuts->switches_tool && !tool->on)
    return TRUE;
  return tool->power == 0 ? cuts->ever_on : isnan(tool->power) && cuts->sets_power;
}

static gboolean may_cut(const CornuGcodeCuts *cuts, const CornuGcodeMove *move) {
  return !move->rapid && !is_off(cuts, &move->tool);
}

static int compare_levels(gconstpointer a, gconstpointer b) {
  double difference = *(const double *)a - *(const double *)b;
  return (difference > SAME_LEVEL) - (difference < -SAME_LEVEL);
}

/* Ascending (double). */
static GArray *list_lifted_levels(const CornuGcodeProgram *program) {
  GArray *levels = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < program->moves->len; i++)
    if (move_at(program, i)->approach == CORNU_GCODE_LIFTED)
      g_array_append_vals(levels, &move_at(program, i)->tool.height, 1);
  g_array_sort(levels, compare_levels);
  return levels;
}

/* Where the tool works below zero, that is the top of the stock: to take a move in the air for a cut would be the
 * graver mistake. Otherwise zero may be the table. The tool then works at its lowest level, and at each that it is
 * lowered to and never lifted to, and only the top level is known to be clear. */
static void survey_heights(const CornuGcodeProgram *program, CornuGcodeCuts *cuts) {
  g_autoptr(GArray) lifted_levels = list_lifted_levels(program);
  double lowest = INFINITY, top_of_work = 0, top_level = -INFINITY;
  for (guint i = 0; i < program->moves->len; i++) {
    const CornuGcodeMove *move = move_at(program, i);
    if (move->rapid || move->approach == CORNU_GCODE_LIFTED)
      top_level = fmax(top_level, move->tool.height);
    if (!may_cut(cuts, move))
      continue;
    lowest = fmin(lowest, move->tool.height);
    if (move->approach == CORNU_GCODE_LOWERED &&
        !g_array_binary_search(lifted_levels, &move->tool.height, compare_levels, NULL))
      top_of_work = fmax(top_of_work, move->tool.height);
  }
  cuts->top_of_work = (lowest < 0 ? 0 : fmax(top_of_work, lowest)) + SAME_LEVEL;
  if (lowest < 0)
    cuts->travel_level = -INFINITY;
  else
    cuts->travel_level = (top_level > cuts->top_of_work ? top_level : program->highest) - SAME_LEVEL;
}

gboolean cornu_gcode_is_travel(const CornuGcodeCuts *cuts, const CornuGcodeMove *move) {
  return !may_cut(cuts, move) || move->tool.height > fmax(cuts->top_of_work, cuts->travel_level);
}

static void survey_cuts(const CornuGcodeProgram *program, const CornuImport *import, CornuGcodeCuts *cuts) {
  guint noted = 0;
  for (guint i = 0; i < program->moves->len; i++) {
    const CornuGcodeMove *move = move_at(program, i);
    if (!move->rapid && move->tool.on && isnan(move->tool.power) && cuts->sets_power)
      cornu_import_note_once(import, &noted, NOTE_NO_POWER, move->line,
                             N_("No S is set yet, so the tool is taken to be off and this move to be a travel move. "
                                "Set S before it if it is a cut."));
    if (!may_cut(cuts, move))
      continue;
    if (cornu_gcode_is_travel(cuts, move)) {
      cornu_import_note_once(import, &noted, NOTE_CLEAR, move->line,
                             N_("This feed move seems clear of the work in Z, so it and others like it are taken as "
                                "travel moves. They keep their feed."));
      continue;
    }
    cuts->highest_cut = fmax(cuts->highest_cut, move->tool.height);
    cuts->least_power = fmin(cuts->least_power, move->tool.power);
    cuts->most_power = fmax(cuts->most_power, move->tool.power);
    if (cuts->most_power > cuts->least_power)
      cornu_import_note_once(import, &noted, NOTE_POWER, move->line,
                             N_("S changes between cuts. An export uses the least of them throughout."));
    if (!cuts->ever_on || (program->has_tool_codes && !cuts->switches_tool))
      cornu_import_note_once(import, &noted, NOTE_NEVER_ON, move->line,
                             N_("The tool is off for every feed move. They are taken as cuts all the same, for which "
                                "an export may switch it on."));
  }
}

CornuGcodeCuts cornu_gcode_find_cuts(const CornuGcodeProgram *program, const CornuImport *import) {
  CornuGcodeCuts cuts = {.highest_cut = -INFINITY, .least_power = NAN, .most_power = NAN};
  survey_tool(program, &cuts);
  survey_heights(program, &cuts);
  survey_cuts(program, import, &cuts);
  return cuts;
}

CornuFlag cornu_gcode_dwell_works(const CornuGcodeCuts *cuts, const CornuGcodeDwell *dwell) {
  if (is_off(cuts, &dwell->tool) || dwell->tool.height > fmax(cuts->highest_cut, 0) + SAME_LEVEL)
    return CORNU_FLAG_FALSE;
  return cuts->switches_tool ? CORNU_FLAG_TRUE : CORNU_FLAG_UNSET;
}
