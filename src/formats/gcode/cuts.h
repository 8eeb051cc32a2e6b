/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells where a program's tool is at work, from its rapids, its spindle or laser, and its heights. */
#pragma once

#include "formats/gcode/program.h"

typedef struct {
  gboolean switches_tool; /* some feed move has it on by M3 or M4 */
  gboolean sets_power;    /* some of those that it is on for have an S above zero */
  gboolean ever_on;       /* some have no S of zero */
  double top_of_work;     /* only what is higher can be clear of the work */
  double travel_level;    /* nor is anything lower clear; −INFINITY where all above the work is */
  double highest_cut;
  double least_power, most_power; /* of the cuts; NAN when they set none */
} CornuGcodeCuts;

/* Warns of what it had to guess, and of what a route cannot hold. */
CornuGcodeCuts cornu_gcode_find_cuts(const CornuGcodeProgram *program, const CornuImport *import);

gboolean cornu_gcode_is_travel(const CornuGcodeCuts *cuts, const CornuGcodeMove *move);

/* Whether the tool works during the dwell; unset where the program does not say. */
CornuFlag cornu_gcode_dwell_works(const CornuGcodeCuts *cuts, const CornuGcodeDwell *dwell);
