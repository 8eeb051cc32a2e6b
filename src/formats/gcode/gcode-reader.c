/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads G-code as a route of an XY table: a waypoint for each block, and as many as an arc needs. */
#include "formats/gcode/gcode.h"

#include "formats/gcode/block.h"
#include "formats/gcode/program.h"
#include "formats/reader.h"

#include <glib/gi18n-lib.h>

/* m. For a program that sets none: about a step of a hobby machine. */
#define DEFAULT_TOLERANCE 1e-5

/* m. A controller has no finer one, and arcs would take ever more waypoints. */
#define LEAST_TOLERANCE 1e-8

/* rad. An arc that is small beside the tolerance still keeps its shape. */
#define WIDEST_CHORD (G_PI / 8)

/* rad. Under G61, a smaller turn between two moves is the rounding of their numbers. */
#define CORNER_ANGLE 1e-2

#define LINES_TO_RECOGNISE 200

/* Whether a line that does not parse is G-code all the same: one with a fault, or with what is not supported. */
static gboolean is_meant_as_block(const char *line, const CornuBlock *block) {
  const char *first = line + strspn(line, " \t");
  return block->n_g + block->n_m > 0 || *first == '(' ||
         ((*first == '#' || g_ascii_toupper(*first) == 'O') && (g_ascii_isdigit(first[1]) || first[1] == '<'));
}

/* A table's row can begin like a block, as "G1;2;3" does, but its header does not. */
static gboolean recognises(const CornuImport *import) {
  const char *line = import->text, *next;
  for (guint counted = 0; *line != '\0' && counted < LINES_TO_RECOGNISE; line = next) {
    CornuBlock block;
    gboolean good = cornu_block_parse(line, cornu_block_find_end(line, &next), &block, NULL);
    if (!good && counted == 0 && !is_meant_as_block(line, &block))
      return FALSE;
    if (block.n_g > 0)
      return TRUE;
    counted += !good || block.letters != 0 || block.n_m > 0;
  }
  return FALSE;
}

/* What tells a cut from a move between cuts, besides G0. */
typedef struct {
  gboolean switches_tool; /* some feed move has the spindle or laser on */
  double lowest_cut, highest;
} Signals;

static Signals find_signals(const GArray *moves) {
  Signals signals = {FALSE, INFINITY, -INFINITY};
  for (guint i = 0; i < moves->len; i++) {
    const CornuGcodeMove *move = &g_array_index(moves, CornuGcodeMove, i);
    signals.highest = fmax(signals.highest, move->height);
    if (!move->rapid) {
      signals.switches_tool |= move->tool_on;
      signals.lowest_cut = fmin(signals.lowest_cut, move->height);
    }
  }
  return signals;
}

static gboolean is_travel(const Signals *signals, const CornuGcodeMove *move) {
  if (move->rapid || (signals->switches_tool && !move->tool_on))
    return TRUE;
  /* Where nothing is cut below zero, zero may be the bottom of the stock, and only the top level is clear of it. */
  return move->height > fmax(signals->lowest_cut, 0) && (signals->lowest_cut < 0 || move->height == signals->highest);
}

static CornuVec2 tangent_of(const CornuGcodeMove *move, CornuVec2 at) {
  if (move->sweep == 0)
    return cornu_vec2_sub(move->to, move->from);
  return cornu_vec2_rotate(cornu_vec2_sub(at, move->centre), (CornuVec2){0, copysign(1, move->sweep)});
}

static gboolean stops_between(const CornuGcodeMove *before, const CornuGcodeMove *after) {
  if (after->stop || !(before->exact_path || after->exact_path))
    return after->stop;
  CornuVec2 arriving = tangent_of(before, before->to), leaving = tangent_of(after, after->from);
  return fabs(atan2(cornu_vec2_cross(arriving, leaving), cornu_vec2_dot(arriving, leaving))) > CORNER_ANGLE;
}

/* The chords lie within half the tolerance of the arc, and their ends on it, so the blends stay within the whole. */
static double count_chords(const CornuGcodeMove *move, double tolerance) {
  if (move->sweep == 0)
    return 1;
  double radius = cornu_vec2_distance(move->from, move->centre);
  return ceil(fabs(move->sweep) / fmin(2 * sqrt(tolerance / radius), WIDEST_CHORD));
}

/* Where the two radii differ, machines run a spiral. */
static CornuVec2 point_on_arc(const CornuGcodeMove *move, double share) {
  CornuVec2 start = cornu_vec2_sub(move->from, move->centre);
  double growth = cornu_vec2_distance(move->to, move->centre) / cornu_vec2_length(start) - 1;
  return cornu_vec2_step(move->centre, cornu_vec2_rotate(start, cornu_vec2_unit(move->sweep * share)),
                         1 + growth * share);
}

static gboolean add_legs(CornuRoute *route, const CornuGcodeMove *move, gboolean travel, GError **error) {
  double count = count_chords(move, route->curve.tolerance);
  for (guint i = 1;; i++) {
    CornuWaypoint *start = cornu_import_last_waypoint(route);
    start->speed_limit = move->speed;
    start->travel = travel ? CORNU_FLAG_TRUE : CORNU_FLAG_UNSET;
    if (!(i < count))
      return cornu_import_add_waypoint(route, move->to, error) != NULL;
    if (cornu_import_add_waypoint(route, point_on_arc(move, i / count), error) == NULL)
      return FALSE;
  }
}

static double top_speed(const GArray *moves) {
  double speed = 0;
  for (guint i = 0; i < moves->len; i++)
    speed = fmax(speed, cornu_number_or(g_array_index(moves, CornuGcodeMove, i).speed, CORNU_TOOLPATH_SPEED));
  return speed;
}

static gboolean add_moves(CornuRoute *route, const CornuGcodeProgram *program, GError **error) {
  Signals signals = find_signals(program->moves);
  for (guint i = 0; i < program->moves->len; i++) {
    const CornuGcodeMove *move = &g_array_index(program->moves, CornuGcodeMove, i);
    CornuWaypoint *start =
        i == 0 ? cornu_import_add_waypoint(route, move->from, error) : cornu_import_last_waypoint(route);
    if (start == NULL)
      return cornu_import_blame_line(error, move->line);
    if (move->wait > 0)
      start->wait = move->wait;
    else if (i > 0 && stops_between(move - 1, move))
      start->stop = CORNU_FLAG_TRUE;
    if (!add_legs(route, move, is_travel(&signals, move), error))
      return cornu_import_blame_line(error, move->line);
  }
  if (program->wait > 0)
    cornu_import_last_waypoint(route)->wait = program->wait;
  return TRUE;
}

static CornuProject *read_gcode(const CornuImport *import, GError **error) {
  g_auto(CornuGcodeProgram) program = {0};
  if (!cornu_gcode_program_read(&program, import, error))
    return NULL;
  if (program.moves->len == 0) {
    cornu_fail(error, _("The program makes no move in X or Y after the one to its start."));
    return NULL;
  }
  double tolerance = fmax(cornu_number_or(program.tolerance, DEFAULT_TOLERANCE), LEAST_TOLERANCE);
  g_autoptr(CornuProject) project = cornu_import_new_toolpath(import, tolerance, top_speed(program.moves));
  return add_moves(cornu_import_route(project), &program, error) ? g_steal_pointer(&project) : NULL;
}

const CornuReader cornu_reader_gcode = {"gcode", N_("G-code"), recognises, read_gcode};
