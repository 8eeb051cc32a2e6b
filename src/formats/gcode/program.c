/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Interprets G-code as a machine would, and lists its moves in the XY plane. */
#include "formats/gcode/program.h"

#include "document/caps.h"
#include "formats/gcode/block.h"
#include "formats/reader.h"

#include <glib/gi18n-lib.h>

#define UNITS_PER_METRE_MM 1000.0
#define UNITS_PER_METRE_INCH (1000 / 25.4)

/* Codes are in tenths. */
enum { RAPID = 0, LINEAR = 10, CLOCKWISE = 20, COUNTER_CLOCKWISE = 30, NO_MOTION = 800, NO_CODE = -1 };
enum { DWELL = 40, SET_OFFSETS = 100, HOME = 280, SECOND_HOME = 300, MACHINE_MOVE = 530, SET_POSITION = 920 };
enum { TOOL_ON = 30, TOOL_REVERSED = 40, TOOL_OFF = 50, TOOL_CHANGE = 60, LAST_COOLANT = 90, FIRST_SETTING = 900 };

typedef enum {
  NOTE_Z,
  NOTE_HOME,
  NOTE_PAUSE,
  NOTE_M4,
  NOTE_NO_FEED,
  NOTE_TOLERANCES,
  NOTE_SETTINGS,
  NOTE_AFTER_END,
  N_NOTES
} Note;

static const char *const notes[N_NOTES] = {
    [NOTE_Z] = N_("Moves in Z are left out, here and later. The machine stops for those that are vertical."),
    [NOTE_HOME] = N_("Homing and work offsets are left out, since the file does not say where they lead."),
    [NOTE_PAUSE] = N_("Pauses and tool changes become stops that take no time."),
    [NOTE_M4] = N_("M4 is taken as switching the tool on, which an export does with M3. Dwells under it are taken as "
                   "dark, as for a laser; for a spindle that is to spin up, write M3."),
    [NOTE_NO_FEED] = N_("No feed is set, so the move runs at the speed limit."),
    [NOTE_TOLERANCES] = N_("G64 P changes. The smallest tolerance is used throughout."),
    [NOTE_SETTINGS] = N_("The axis words of this M code are taken as settings of the machine, and left out."),
    [NOTE_AFTER_END] = N_("What follows the end of the program is left out."),
};

typedef struct {
  const CornuImport *import;
  CornuGcodeProgram *program;
  guint line, noted;

  CornuVec2 position, offset; /* a programmed position plus the offset is the position */
  CornuGcodeToolState tool;
  CornuGcodeApproach approach;
  gboolean has_z;  /* some move has given it */
  guint lost_at;   /* the line since which the position is unknown, or 0 */
  gboolean placed; /* a rapid has said where the program starts */

  int motion, work_system;
  double units_per_metre;
  double feed; /* m/s; NAN before any */
  gboolean relative, absolute_centres, inverse_time, other_plane, exact_path, exact_stop, reversed, stop, ended;
} Machine;

static void note(Machine *machine, Note kind) {
  cornu_import_note_once(machine->import, &machine->noted, kind, machine->line, notes[kind]);
}

static gboolean refuse_code(char letter, int code, GError **error) {
  g_autofree char *name = code % 10 == 0 ? g_strdup_printf("%c%d", letter, code / 10)
                                         : g_strdup_printf("%c%d.%d", letter, code / 10, code % 10);
  gboolean compensates = letter == 'G' && code >= 410 && code < 430,
           cycles = letter == 'G' && code >= 730 && code < 900;
  g_set_error(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
              compensates ? _("Cutter compensation (%s) is not supported. Let the CAM program compensate instead.")
              : cycles    ? _("Canned cycles (%s) are not supported. Let the CAM program write them out as moves.")
                          : _("%s is not supported."),
              name);
  return FALSE;
}

static double length_word(const Machine *machine, const CornuBlock *block, char letter) {
  return cornu_block_get(block, letter, NAN) / machine->units_per_metre;
}

static void lose_position(Machine *machine) {
  note(machine, NOTE_HOME);
  if (machine->program->moves->len > 0)
    machine->lost_at = machine->line;
  machine->placed = FALSE;
}

/* FALSE for a code that sets no mode. */
static gboolean set_mode(Machine *machine, int code) {
  if (code == 170 || code == 180 || code == 190) {
    machine->other_plane = code != 170;
  } else if (code == 200 || code == 210) {
    machine->units_per_metre = code == 200 ? UNITS_PER_METRE_INCH : UNITS_PER_METRE_MM;
  } else if (code == 900 || code == 910) {
    machine->relative = code == 910;
  } else if (code == 901 || code == 911) {
    machine->absolute_centres = code == 901;
  } else if (code == 930 || code == 940) {
    machine->feed = machine->inverse_time == (code == 930) ? machine->feed : NAN;
    machine->inverse_time = code == 930;
  } else if (code == 610 || code == 611 || code == 640) {
    machine->exact_path = code != 640;
    machine->exact_stop = code == 611;
  } else if (code == 921 || code == 922) {
    machine->offset = (CornuVec2){0, 0};
  } else if (code >= 540 && code <= 593) {
    if (code != machine->work_system && machine->program->moves->len > 0)
      lose_position(machine);
    machine->work_system = code;
  } else {
    /* These change nothing in the plane: no compensation, tool length, spindle mode, and retract modes. */
    return code == 400 || code == 430 || code == 431 || code == 490 || code == 970 || code == 980 || code == 990;
  }
  return TRUE;
}

/* What a line asks for besides modes. */
typedef struct {
  int motion, special; /* NO_CODE for none; the special code takes the axis words, unless it is a dwell */
  gboolean blends;     /* it has G64, which takes the P word */
} Actions;

static gboolean apply_g_codes(Machine *machine, const CornuBlock *block, Actions *actions, GError **error) {
  *actions = (Actions){NO_CODE, NO_CODE};
  for (guint i = 0; i < block->n_g; i++) {
    int code = block->g[i];
    gboolean moves = code == RAPID || code == LINEAR || code == CLOCKWISE || code == COUNTER_CLOCKWISE;
    gboolean special = code == DWELL || code == SET_OFFSETS || code == HOME || code == SECOND_HOME ||
                       code == MACHINE_MOVE || code == SET_POSITION;
    if ((moves && actions->motion != NO_CODE) || (special && actions->special != NO_CODE))
      return cornu_fail(error, _("Two G codes on this line contradict each other."));
    if (moves)
      actions->motion = code;
    else if (special)
      actions->special = code;
    else if (code == NO_MOTION)
      machine->motion = NO_MOTION;
    else if (!set_mode(machine, code))
      return refuse_code('G', code, error);
    actions->blends |= code == 640;
  }
  if (actions->motion != NO_CODE)
    machine->motion = actions->motion;
  return TRUE;
}

static void switch_tool(Machine *machine, int code) {
  gboolean on = code == TOOL_ON || code == TOOL_REVERSED;
  machine->stop |= machine->tool.on != on;
  machine->tool.on = on;
  machine->reversed = code == TOOL_REVERSED;
  machine->program->has_tool_codes |= code != TOOL_CHANGE;
  if (machine->reversed)
    note(machine, NOTE_M4);
}

static gboolean apply_m_codes(Machine *machine, const CornuBlock *block, GError **error) {
  gboolean takes_s_word = FALSE; /* as those of printers' firmware do, for a fan or a heater */
  /* Whatever the order of the words, the tool is changed before it is switched. */
  for (guint i = 0; i < block->n_m; i++)
    if (block->m[i] == TOOL_CHANGE)
      switch_tool(machine, TOOL_CHANGE);
  for (guint i = 0; i < block->n_m; i++) {
    int code = block->m[i];
    if (code == 980 || code == 990 || (code >= 700 && code <= 730))
      return refuse_code('M', code, error);
    if (code == TOOL_ON || code == TOOL_REVERSED || code == TOOL_OFF)
      switch_tool(machine, code);
    machine->ended |= code == 20 || code == 300;
    takes_s_word |= code > LAST_COOLANT;
  }
  if (!takes_s_word)
    machine->tool.power = cornu_block_get(block, 'S', machine->tool.power);
  return TRUE;
}

/* They act after the line's move. */
static void apply_pauses(Machine *machine, const CornuBlock *block) {
  for (guint i = 0; i < block->n_m; i++) {
    int code = block->m[i];
    if ((code == 0 || code == 10 || code == 60 || code == 600) && machine->program->moves->len > 0) {
      note(machine, NOTE_PAUSE);
      machine->stop = TRUE;
    }
  }
}

static void set_tolerance(Machine *machine, double tolerance) {
  double *least = &machine->program->tolerance;
  if (!(tolerance > 0))
    return;
  if (!isnan(*least) && *least != tolerance)
    note(machine, NOTE_TOLERANCES);
  *least = fmin(*least, tolerance);
}

/* Under M4 a laser is dark while it stands. */
static void add_dwell(Machine *machine, double duration) {
  CornuGcodeDwell dwell = {duration, machine->tool, machine->program->moves->len};
  dwell.tool.on &= !machine->reversed;
  if (duration > 0)
    g_array_append_val(machine->program->dwells, dwell);
}

static gboolean apply_special(Machine *machine, const CornuBlock *block, int code, GError **error) {
  double x = length_word(machine, block, 'X'), y = length_word(machine, block, 'Y');
  machine->stop = TRUE;
  if (code == DWELL) {
    if (!(cornu_block_get(block, 'P', NAN) >= 0))
      return cornu_fail(error, _("G4 needs the seconds to wait in a P word that is not negative."));
    add_dwell(machine, cornu_block_get(block, 'P', 0));
  } else if (code == SET_POSITION) {
    machine->offset.x = cornu_number_or(machine->position.x - x, machine->offset.x);
    machine->offset.y = cornu_number_or(machine->position.y - y, machine->offset.y);
    machine->tool.height = cornu_number_or(length_word(machine, block, 'Z'), machine->tool.height);
  } else if (isnan(x) && isnan(y) && cornu_block_has(block, 'Z')) {
    note(machine, NOTE_Z);
  } else {
    lose_position(machine);
  }
  return TRUE;
}

static double target_of(const Machine *machine, const CornuBlock *block, char letter, double now, double offset) {
  return cornu_number_or(length_word(machine, block, letter) + (machine->relative ? now : offset), now);
}

static gboolean shape_arc(const Machine *machine, const CornuBlock *block, gboolean has_turns, CornuGcodeMove *move,
                          GError **error) {
  if (machine->other_plane) {
    g_set_error_literal(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
                        _("Arcs outside the XY plane (G18 and G19) are not supported."));
    return FALSE;
  }
  double i = length_word(machine, block, 'I'), j = length_word(machine, block, 'J');
  double radius = length_word(machine, block, 'R'), turns = has_turns ? cornu_block_get(block, 'P', 1) : 1;
  if (isnan(radius) == (isnan(i) && isnan(j)))
    return cornu_fail(error, _("An arc needs either R, or I and J."));
  if (machine->absolute_centres && isnan(i) != isnan(j))
    return cornu_fail(error, _("Under G90.1 an arc needs both I and J."));
  if (turns < 1 || turns != floor(turns))
    return cornu_fail(error, _("The P word of an arc must be a whole number of turns."));
  move->centre = cornu_vec2_add(machine->absolute_centres ? machine->offset : move->from,
                                (CornuVec2){cornu_number_or(i, 0), cornu_number_or(j, 0)});
  if (!cornu_gcode_shape_arc(move, machine->motion == CLOCKWISE, radius, error))
    return FALSE;
  move->sweep += copysign(2 * G_PI * (turns - 1), move->sweep);
  return TRUE;
}

static gboolean set_speed(Machine *machine, const CornuBlock *block, double rise, CornuGcodeMove *move,
                          GError **error) {
  double length = cornu_gcode_move_length(move);
  if (machine->inverse_time && !(cornu_block_get(block, 'F', 0) > 0))
    return cornu_fail(error, _("Under G93 every move needs an F word above zero."));
  if (machine->inverse_time)
    move->speed = length * cornu_block_get(block, 'F', 0) / 60;
  else
    move->speed = rise == 0 ? machine->feed : machine->feed * length / hypot(length, rise);
  if (isnan(move->speed))
    note(machine, NOTE_NO_FEED);
  return TRUE;
}

static gboolean add_move(Machine *machine, CornuGcodeMove *move, GError **error) {
  CornuGcodeProgram *program = machine->program;
  if (machine->lost_at > 0) {
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
                _("The move starts where line %u left the machine, and the file does not say where that is."),
                machine->lost_at);
    return FALSE;
  }
  if (program->moves->len >= CORNU_MAX_WAYPOINTS)
    return cornu_import_fail_too_long(error);
  move->stop = machine->stop;
  machine->stop = machine->exact_stop;
  g_array_append_vals(program->moves, move, 1);
  return TRUE;
}

static void move_in_z(Machine *machine, double z) {
  if (z != machine->tool.height) {
    note(machine, NOTE_Z);
    if (machine->has_z)
      machine->approach = z > machine->tool.height ? CORNU_GCODE_LIFTED : CORNU_GCODE_LOWERED;
  }
  machine->has_z = TRUE;
  machine->tool.height = z;
  machine->program->highest = fmax(machine->program->highest, z);
}

/* Dwells before the rapid that places the machine were somewhere else, so the tool must not work during them here. */
static void darken_dwells(GArray *dwells) {
  for (guint i = dwells->len; i-- > 0 && isfinite(g_array_index(dwells, CornuGcodeDwell, i).tool.height);)
    g_array_index(dwells, CornuGcodeDwell, i).tool.height = INFINITY;
}

static gboolean apply_motion(Machine *machine, const CornuBlock *block, const Actions *actions, GError **error) {
  gboolean is_arc = machine->motion == CLOCKWISE || machine->motion == COUNTER_CLOCKWISE;
  gboolean in_plane = cornu_block_has(block, 'X') || cornu_block_has(block, 'Y');
  gboolean has_arc_words = cornu_block_has(block, 'I') || cornu_block_has(block, 'J') || cornu_block_has(block, 'R');
  if (!in_plane && !cornu_block_has(block, 'Z') && !(is_arc && has_arc_words))
    return TRUE;
  if (machine->motion == NO_MOTION)
    return cornu_fail(error, _("There are coordinates, but none of G0, G1, G2 and G3 is in force."));

  double z = target_of(machine, block, 'Z', machine->tool.height, 0), rise = z - machine->tool.height;
  CornuGcodeMove move = {
      .from = machine->position,
      .to = {target_of(machine, block, 'X', machine->position.x, machine->offset.x),
             target_of(machine, block, 'Y', machine->position.y, machine->offset.y)},
      .speed = NAN,
      .tool = {fmin(z, machine->tool.height), machine->tool.power, machine->tool.on},
      .approach = rise == 0 ? machine->approach : CORNU_GCODE_PLACED,
      .line = machine->line,
      .rapid = machine->motion == RAPID,
      .exact_path = machine->exact_path,
  };
  if (is_arc && !shape_arc(machine, block, actions->special == NO_CODE && !actions->blends, &move, error))
    return FALSE;
  machine->position = move.to;
  if (cornu_block_has(block, 'Z'))
    move_in_z(machine, z);

  /* The machine may stand anywhere at first, so the rapid that places it is no part of the route. */
  gboolean places =
      move.rapid && in_plane && !machine->relative && !machine->placed && machine->program->moves->len == 0;
  machine->placed |= in_plane;
  if (places)
    darken_dwells(machine->program->dwells);
  if (cornu_gcode_move_length(&move) == 0 || places) {
    machine->stop |= rise != 0;
    return TRUE;
  }
  return (move.rapid || set_speed(machine, block, rise, &move, error)) && add_move(machine, &move, error);
}

static gboolean check_axes(const CornuBlock *block, GError **error) {
  for (const char *letter = "ABCEUVW"; *letter != '\0'; letter++) {
    if (cornu_block_has(block, *letter)) {
      g_set_error(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED, _("The axis %c is not supported: only X, Y and Z are."),
                  *letter);
      return FALSE;
    }
  }
  return TRUE;
}

/* The high M codes of printers' firmware take them as settings, which must not pass for a move. */
static gboolean takes_axis_words(const CornuBlock *block) {
  gboolean has_axes = cornu_block_has(block, 'X') || cornu_block_has(block, 'Y') || cornu_block_has(block, 'Z');
  for (guint i = 0; has_axes && i < block->n_m; i++)
    if (block->m[i] >= FIRST_SETTING)
      return TRUE;
  return FALSE;
}

static gboolean run_block(Machine *machine, const CornuBlock *block, GError **error) {
  Actions actions;
  if (!apply_g_codes(machine, block, &actions, error) || !apply_m_codes(machine, block, error) ||
      !check_axes(block, error))
    return FALSE;
  if (actions.motion == NO_CODE && takes_axis_words(block)) {
    note(machine, NOTE_SETTINGS);
    return TRUE;
  }

  double feed = length_word(machine, block, 'F') / 60;
  if (feed < 0)
    return cornu_fail(error, _("The feed is negative."));
  if (!isnan(feed) && !machine->inverse_time)
    machine->feed = feed > 0 ? feed : NAN;
  if (actions.blends)
    set_tolerance(machine, length_word(machine, block, 'P'));
  if (actions.special != NO_CODE && !apply_special(machine, block, actions.special, error))
    return FALSE;
  if ((actions.special == NO_CODE || actions.special == DWELL) && !apply_motion(machine, block, &actions, error))
    return FALSE;
  apply_pauses(machine, block);
  return TRUE;
}

gboolean cornu_gcode_program_read(CornuGcodeProgram *program, const CornuImport *import, GError **error) {
  *program =
      (CornuGcodeProgram){g_array_new(FALSE, FALSE, sizeof(CornuGcodeMove)),
                          g_array_new(FALSE, FALSE, sizeof(CornuGcodeDwell)), .highest = -INFINITY, .tolerance = NAN};
  Machine machine = {import,
                     program,
                     .tool.power = NAN,
                     .motion = NO_MOTION,
                     .work_system = 540,
                     .units_per_metre = UNITS_PER_METRE_MM,
                     .feed = NAN};
  for (const char *line = import->text, *next; *line != '\0'; line = next) {
    const char *end = cornu_block_find_end(line, &next);
    CornuBlock block;
    machine.line++;
    if (machine.ended) {
      if (!cornu_block_parse(line, end, &block, NULL) || block.letters != 0)
        note(&machine, NOTE_AFTER_END);
    } else if (!cornu_block_parse(line, end, &block, error) || !run_block(&machine, &block, error)) {
      return cornu_import_blame_line(error, machine.line);
    }
  }
  return TRUE;
}

void cornu_gcode_program_clear(CornuGcodeProgram *program) {
  g_clear_pointer(&program->moves, g_array_unref);
  g_clear_pointer(&program->dwells, g_array_unref);
}
