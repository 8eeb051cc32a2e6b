/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a TUM trajectory, which tools that evaluate odometry and SLAM compare against. */
#include "formats/table/table.h"

#include "formats/losses.h"
#include "formats/writer.h"

#include <glib/gi18n-lib.h>

static gboolean write_tum(const CornuExport *export, GString *out, GError **error) {
  CornuRows rows;
  if (!cornu_rows_init(&rows, export, error))
    return FALSE;
  cornu_export_warn_of_losses(export, CORNU_LOSS_MARKS | CORNU_LOSS_TOOL_POSES);

  g_string_append(out, "# timestamp tx ty tz qx qy qz qw\n");
  for (guint i = 0; i < rows.count; i++) {
    CornuState state;
    if (!cornu_rows_state(&rows, i, &state, error))
      return FALSE;
    cornu_append_pattern(out, "@ @ @ 0.0 0.0 0.0 @ @\n", state.t, state.x, state.y, sin(state.heading / 2),
                         cos(state.heading / 2));
  }
  return TRUE;
}

const CornuFormat cornu_format_tum = {
    .id = "tum",
    .title = N_("TUM trajectory"),
    .suffixes = (const char *const[]){".tum", NULL},
    .loses = N_("It has times and poses, but no speeds or events."),
    .options = (const char *const[]){"period", NULL},
    .write = write_tum,
};
