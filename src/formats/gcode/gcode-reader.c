/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads G-code as a route of an XY table: a waypoint for each block, and as many as an arc needs. */
#include "formats/gcode/gcode.h"

#include "formats/gcode/block.h"
#include "formats/gcode/cuts.h"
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

/* A travel move without a speed limit is a rapid, so a feed move has one even where the program sets no feed. */
static gboolean add_legs(CornuRoute *route, const CornuGcodeMove *move, gboolean travel, GError **error) {
  double speed = travel && !move->rapid ? cornu_number_or(move->speed, CORNU_TOOLPATH_SPEED) : move->speed;
  double count = count_chords(move, route->curve.tolerance);
  for (guint i = 1;; i++) {
    CornuWaypoint *start = cornu_import_last_waypoint(route);
    start->speed_limit = speed;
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

typedef struct {
  CornuRoute *route;
  const CornuGcodeProgram *program;
  CornuGcodeCuts cuts;
  guint next_dwell;
  gboolean cutting; /* on the leg to the last waypoint */
} Builder;

/* Repeats the last waypoint, after a leg of no length. */
static gboolean stay(Builder *builder, gboolean cutting, GError **error) {
  CornuWaypoint *last = cornu_import_last_waypoint(builder->route);
  last->travel = cutting ? CORNU_FLAG_UNSET : CORNU_FLAG_TRUE;
  builder->cutting = cutting;
  return cornu_import_add_waypoint(builder->route, (CornuVec2){last->x, last->y}, error) != NULL;
}

/* The tool works during a wait when a leg on either side is a cut. Legs of no length make that so, or not so. */
static gboolean add_dwells(Builder *builder, guint next_move, gboolean cut_follows, GError **error) {
  const GArray *dwells = builder->program->dwells;
  CornuFlag works = CORNU_FLAG_UNSET; /* during the wait of the last waypoint */
  for (; builder->next_dwell < dwells->len; builder->next_dwell++) {
    const CornuGcodeDwell *dwell = &g_array_index(dwells, CornuGcodeDwell, builder->next_dwell);
    if (dwell->next_move != next_move)
      break;
    CornuFlag before = works;
    works = cornu_gcode_dwell_works(&builder->cuts, dwell);
    if (works != before && cornu_import_last_waypoint(builder->route)->wait > 0 &&
        !stay(builder, before == CORNU_FLAG_TRUE && !builder->cutting, error))
      return FALSE;
    if (works == CORNU_FLAG_FALSE && builder->cutting && !stay(builder, FALSE, error))
      return FALSE;
    CornuWaypoint *last = cornu_import_last_waypoint(builder->route);
    last->wait = cornu_number_or(last->wait, 0) + dwell->duration;
  }
  gboolean should_work = works == CORNU_FLAG_TRUE;
  return works == CORNU_FLAG_UNSET || should_work == (builder->cutting || cut_follows) ||
         stay(builder, should_work, error);
}

static gboolean add_move(Builder *builder, guint index, GError **error) {
  const CornuGcodeMove *move = &g_array_index(builder->program->moves, CornuGcodeMove, index);
  gboolean travel = cornu_gcode_is_travel(&builder->cuts, move);
  if (index == 0 && cornu_import_add_waypoint(builder->route, move->from, error) == NULL)
    return FALSE;
  guint first_dwell = builder->next_dwell;
  if (!add_dwells(builder, index, !travel, error))
    return FALSE;
  if (index > 0 && builder->next_dwell == first_dwell && stops_between(move - 1, move))
    cornu_import_last_waypoint(builder->route)->stop = CORNU_FLAG_TRUE;
  builder->cutting = !travel;
  return add_legs(builder->route, move, travel, error);
}

static gboolean fill_route(CornuProjectRoute *route, const CornuGcodeProgram *program, const CornuImport *import,
                           GError **error) {
  Builder builder = {&route->route, program, cornu_gcode_find_cuts(program, import)};
  double power = builder.cuts.least_power;
  if (power > 0 && power <= cornu_fields_find(cornu_export_fields, "spindle_speed")->maximum)
    route->export.spindle_speed = power;
  for (guint i = 0; i < program->moves->len; i++)
    if (!add_move(&builder, i, error))
      return cornu_import_blame_line(error, g_array_index(program->moves, CornuGcodeMove, i).line);
  return add_dwells(&builder, program->moves->len, FALSE, error);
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
  return fill_route(cornu_project_route(project, 0), &program, import, error) ? g_steal_pointer(&project) : NULL;
}

const CornuReader cornu_reader_gcode = {"gcode", N_("G-code"), recognises, read_gcode};
