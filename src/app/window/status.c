/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The verdict on the current route, in one line. */
#include "app/window/status.h"

#include "app/sidebar/parts.h"
#include "app/widgets.h"
#include "render/numbers.h"

#include <glib/gi18n-lib.h>

#define MAX_CHARS 70

typedef struct {
  const char *icon, *css_class;
  char *text;
} Verdict;

static const char *describe_outcome(const CornuPlan *plan) {
  if (plan->ok)
    return _("within all limits");
  return plan->audit && plan->audit->broken ? _("breaks a limit") : _("has a problem");
}

static Verdict judge(CornuEditor *editor) {
  CornuResult *result = cornu_editor_get_result(editor);
  const CornuPlan *plan = result ? cornu_result_get_plan(result) : NULL;
  if (!plan)
    return (Verdict){"content-loading-symbolic", "dim-label", g_strdup(_("Planning…"))};
  if (!plan->trajectory && plan->route.waypoints->len < 2)
    return (Verdict){
        "dialog-information-symbolic", "dim-label",
        g_strdup(plan->route.waypoints->len == 0 ? _("Click where the route starts") : _("Add a second waypoint"))};
  if (!plan->trajectory) {
    const CornuProblem *gravest = plan->problems->len > 0 ? g_ptr_array_index(plan->problems, 0) : NULL;
    return (Verdict){"dialog-error-symbolic", "error",
                     g_strdup_printf(_("Cannot be driven. %s"), gravest ? gravest->message : "")};
  }
  CornuLengthUnit unit = cornu_editor_get_length_unit(editor);
  double duration = plan->trajectory->duration, length = plan->path->length;
  char *text = g_strdup_printf(
      "%s · %s · %s", cornu_label_quantity(duration, duration, cornu_shown_unit(CORNU_UNIT_TIME, unit)).text,
      cornu_label_quantity(length, length, cornu_shown_unit(CORNU_UNIT_LENGTH, unit)).text, describe_outcome(plan));
  return plan->ok ? (Verdict){"emblem-ok-symbolic", "success", text}
                  : (Verdict){"dialog-warning-symbolic", "error", text};
}

static void refresh(GtkWidget *status) {
  CornuEditor *editor = cornu_widget_get_editor(status);
  GtkWidget *icon = gtk_widget_get_first_child(status);
  Verdict verdict = judge(editor);
  if (g_strcmp0(gtk_image_get_icon_name(GTK_IMAGE(icon)), verdict.icon) != 0) {
    gtk_image_set_from_icon_name(GTK_IMAGE(icon), verdict.icon);
    gtk_widget_set_css_classes(icon, (const char *[]){verdict.css_class, NULL});
  }
  cornu_label_update(GTK_LABEL(gtk_widget_get_last_child(status)), verdict.text);
  g_free(verdict.text);
  cornu_widget_set_class(status, "stale",
                         !cornu_editor_is_current(editor) &&
                             !cornu_document_in_gesture(cornu_editor_get_document(editor)));
}

GtkWidget *cornu_status_new(CornuEditor *editor) {
  GtkWidget *status = g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS, "halign",
                                   GTK_ALIGN_START, "valign", GTK_ALIGN_START, "can-target", FALSE, NULL);
  gtk_widget_set_css_classes(status, (const char *[]){"status", "numeric", "horizontal", NULL});
  gtk_box_append(GTK_BOX(status), gtk_image_new());
  gtk_box_append(GTK_BOX(status),
                 g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", MAX_CHARS, NULL));
  cornu_widget_set_editor(status, editor);
  cornu_follow_editor(editor, "plan-changed view-changed", G_CALLBACK(refresh), status);
  return status;
}
