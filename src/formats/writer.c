/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the writers share: numbers that ignore the locale, and the times of the rows. */
#include "formats/writer.h"

#include "document/error.h"

#include <float.h>
#include <glib/gi18n-lib.h>

/* An end this soon after a row is that row: the gap is rounding, and would vanish in a stamp of nanoseconds. */
#define SAME_TIME 2e-9

void cornu_export_warn(const CornuExport *export, const char *format, ...) {
  if (export->warnings == NULL)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(export->warnings, g_strdup_vprintf(format, arguments));
  va_end(arguments);
}

void cornu_append_number(GString *out, double value) {
  if (value == 0) {
    g_string_append_c(out, '0');
    return;
  }
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append(out, g_ascii_formatd(text, sizeof text, "%.15g", value));
}

void cornu_append_fixed(GString *out, double value, guint decimals) {
  g_assert(decimals >= 1 && decimals <= DBL_DIG);
  const char format[] = {'%', '.', '0' + decimals / 10, '0' + decimals % 10, 'f', '\0'};
  char text[DBL_MAX_10_EXP + DBL_DIG + 8];
  gsize length = strlen(g_ascii_formatd(text, sizeof text, format, value));
  while (text[length - 1] == '0' && text[length - 2] != '.')
    length--;
  text[length] = '\0';
  g_string_append(out, g_str_equal(text, "-0.0") ? "0.0" : text);
}

gboolean cornu_rows_init(CornuRows *rows, const CornuExport *export, GError **error) {
  const CornuTrajectory *trajectory = export->plan->trajectory;
  double period = cornu_export_settings_number(export->settings, "period");
  double steps = ceil((trajectory->duration - SAME_TIME) / period);
  if (!(period > SAME_TIME && steps < CORNU_MAX_ROWS)) {
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE,
                _("A period of %g s is too short for a trajectory of %g s: an export holds at most %d rows. Choose a "
                  "longer period."),
                period, trajectory->duration, CORNU_MAX_ROWS);
    return FALSE;
  }
  steps = fmax(steps, 0);
  CornuState end;
  cornu_trajectory_state(trajectory, trajectory->duration, &end);
  *rows = (CornuRows){trajectory, period, end.speed != 0 ? trajectory->duration : steps * period, (guint)steps + 1};
  return TRUE;
}

double cornu_rows_time(const CornuRows *rows, guint index) {
  return index + 1 == rows->count ? rows->last_time : index * rows->period;
}

gboolean cornu_rows_state(const CornuRows *rows, guint index, CornuState *state, GError **error) {
  double t = cornu_rows_time(rows, index);
  cornu_trajectory_state(rows->trajectory, index + 1 == rows->count ? rows->trajectory->duration : t, state);
  state->t = t;
  return cornu_export_check_state(rows->trajectory, state, error);
}

gboolean cornu_export_check_state(const CornuTrajectory *trajectory, const CornuState *state, GError **error) {
  /* One term that is not finite makes the sum so. */
  double sum = state->s + state->x + state->y + state->heading + state->curvature + state->speed + state->acceleration +
               state->jerk + state->yaw_rate + state->yaw_acceleration + state->vx + state->vy + state->ax + state->ay;
  for (guint i = CORNU_N_COMMON_CHANNELS; i < trajectory->course->n_channels; i++) {
    const CornuJet *channel = &state->channels[i];
    sum += channel->value + (trajectory->course->channels[i].is_load ? 0 : channel->d1 + channel->d2 + channel->d3);
  }
  if (isfinite(sum))
    return TRUE;
  g_set_error(error, CORNU_ERROR, CORNU_ERROR_INVALID,
              _("The motion is not defined at %g s, so it cannot be exported. Move the waypoints near there."),
              state->t);
  return FALSE;
}
