/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Interprets G-code as a machine would, and lists its moves in the XY plane. All in m, s and rad. */
#pragma once

#include "engine/math/vec2.h"
#include "formats/import.h"

typedef struct {
  CornuVec2 from, to;
  CornuVec2 centre;
  double sweep;  /* counter-clockwise; 0 for a straight move */
  double speed;  /* within the plane; NAN for a rapid, and where no feed is set */
  double height; /* the lower Z of its two ends */
  double wait;   /* before it */
  guint line;
  gboolean rapid, tool_on;
  gboolean stop;       /* before it */
  gboolean exact_path; /* corners are not to be rounded */
} CornuGcodeMove;

typedef struct {
  GArray *moves;    /* CornuGcodeMove, end to end, none without length */
  double wait;      /* after the last */
  double tolerance; /* the least G64 P; NAN without one */
} CornuGcodeProgram;

/* The program is to be cleared whether it succeeds or not. Errors name the line. */
gboolean cornu_gcode_program_read(CornuGcodeProgram *program, const CornuImport *import, GError **error);
void cornu_gcode_program_clear(CornuGcodeProgram *program);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuGcodeProgram, cornu_gcode_program_clear)

/* Fills in the centre and sweep of a move from its ends: by the `radius` of an R word, or else by its `centre`. */
gboolean cornu_gcode_shape_arc(CornuGcodeMove *move, gboolean clockwise, double radius, GError **error);
double cornu_gcode_move_length(const CornuGcodeMove *move);
