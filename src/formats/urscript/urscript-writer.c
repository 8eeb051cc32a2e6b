/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a URScript program that moves to the start and then servos through the samples. */
#include "formats/urscript/urscript.h"

#include "document/error.h"
#include "formats/fits.h"
#include "formats/joints.h"
#include "formats/losses.h"
#include "formats/writer.h"

#include <glib/gi18n-lib.h>

/* s. The control cycles of the e-Series and of CB3. */
#define E_SERIES_CYCLE 0.002
#define CB3_CYCLE 0.008

/* Of a cycle; it allows for the rounding of decimal fractions. */
#define CYCLE_TOLERANCE 1e-6

/* There is no official limit, but users report that longer programs fail. */
#define LONG_PROGRAM 2500

/* rad/s and rad/s²: a gentle move to the start. */
#define APPROACH_SPEED 0.5
#define APPROACH_ACCELERATION 1.0

static gboolean fits(const CornuVehicle *vehicle) {
  return cornu_vehicle_is(vehicle, "arm");
}

static gboolean is_multiple(double period, double cycle) {
  return period > cycle / 2 && fabs(remainder(period, cycle)) <= CYCLE_TOLERANCE * cycle;
}

static void warn_of_doubts(const CornuExport *export, const CornuRows *rows) {
  if (!cornu_vehicle_is_ur(&export->plan->vehicle))
    cornu_warn(export->warnings,
               _("This arm is not built like a Universal Robots arm. On one, the same joint angles put "
                 "the tool somewhere else."));
  if (!is_multiple(rows->period, E_SERIES_CYCLE))
    cornu_warn(export->warnings,
               _("The arm will not keep the timing: the period must be a multiple of its control cycle, which "
                 "is %g s on the e-Series and %g s on CB3."),
               E_SERIES_CYCLE, CB3_CYCLE);
  if (rows->count > LONG_PROGRAM)
    cornu_warn(export->warnings,
               _("The program has %u targets, and controllers are known to refuse more than about %d. A longer "
                 "period shortens it."),
               rows->count, LONG_PROGRAM);
}

static double least_joint_limit(const CornuLimits *limits, CornuLimitId limit, double at_most) {
  for (guint i = 0; i < CORNU_MAX_JOINTS; i++)
    at_most = fmin(at_most, limits->value[limit][i]);
  return at_most;
}

static gboolean append_target(GString *out, const CornuJoints *joints, const CornuState *state, GError **error) {
  CornuJointPoint point = cornu_joints_get(joints, state);
  for (guint i = 0; i < joints->count; i++) {
    if (fabs(point.order[0][i]) > 2 * G_PI) {
      g_set_error(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
                  _("At %g s joint %u passes the arm’s range of ±360°. Start it a turn away, with “start_joints”."),
                  state->t, i + 1);
      return FALSE;
    }
    cornu_append_pattern(out, i == 0 ? "[@" : ",@", point.order[0][i]);
  }
  g_string_append_c(out, ']');
  return TRUE;
}

static gboolean write_urscript(const CornuExport *export, GString *out, GError **error) {
  const CornuPlan *plan = export->plan;
  if (plan->route.start_speed > 0 || plan->route.end_speed > 0) {
    g_set_error_literal(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED,
                        _("A URScript program starts and ends at rest. Set the start and end speeds to 0."));
    return FALSE;
  }
  CornuRows rows;
  if (!cornu_rows_init(&rows, export, error))
    return FALSE;
  warn_of_doubts(export, &rows);
  cornu_export_warn_of_losses(export, CORNU_LOSS_TRAVEL);

  g_autofree char *name = cornu_dup_plain_name(plan->route.name, "", '_', "route");
  g_string_append_printf(out, "def cornu_%s():\n", name);
  g_autoptr(GString) servo = g_string_new(NULL);
  cornu_append_pattern(servo, ", t=@, lookahead_time=@, gain=@)\n", rows.period,
                       cornu_export_settings_number(export->settings, "lookahead_time"),
                       cornu_export_settings_number(export->settings, "gain"));
  double acceleration = least_joint_limit(&plan->limits, CORNU_LIMIT_JOINT_ACCELERATION, APPROACH_ACCELERATION);
  CornuJoints joints = cornu_joints_of(&plan->vehicle);
  g_autoptr(GArray) events = cornu_export_list_events(export);
  guint next_event = 0;

  for (guint i = 0; i < rows.count; i++) {
    CornuState state;
    g_string_append(out, i == 0 ? "  movej(" : "  servoj(");
    if (!cornu_rows_state(&rows, i, &state, error) || !append_target(out, &joints, &state, error))
      return FALSE;
    if (i == 0)
      cornu_append_pattern(out, ", a=@, v=@)\n", acceleration,
                           least_joint_limit(&plan->limits, CORNU_LIMIT_JOINT_SPEED, APPROACH_SPEED));
    else
      g_string_append(out, servo->str);
    cornu_append_event_comments(out, "  # ", "\n", events, &next_event, i + 1 < rows.count ? state.t : INFINITY);
  }
  cornu_append_pattern(out, "  stopj(@)\nend\n", acceleration);
  return TRUE;
}

const CornuFormat cornu_format_urscript = {
    .id = "urscript",
    .title = N_("URScript program"),
    .suffixes = (const char *const[]){".script", ".urscript", NULL},
    .loses = N_("The arm lags and smooths the samples, and first moves to the start by itself, heeding no obstacle. "
                "Events are only comments."),
    .options = (const char *const[]){"period", "lookahead_time", "gain", NULL},
    .fits = fits,
    .write = write_urscript,
};
