/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Quantities in fields, in the editor's display unit. */
#include "app/form/quantity-text.h"

#include "document/quantity.h"
#include "render/numbers.h"

#define BRIEF_DIGITS 5
#define BRIEF_DECIMALS 3

char *cornu_quantity_dup_text(CornuEditor *editor, double value, CornuUnit unit) {
  CornuShownUnit shown = cornu_shown_unit(unit, cornu_editor_get_length_unit(editor));
  g_autofree char *number = cornu_quantity_format(value, shown.size);
  return g_strconcat(number, cornu_label_with_unit((CornuLabel){""}, shown).text, NULL);
}

char *cornu_quantity_dup_brief_text(CornuEditor *editor, double value, CornuUnit unit) {
  double size = cornu_shown_unit(unit, cornu_editor_get_length_unit(editor)).size, shown = value / size;
  double scale = pow(10, CLAMP(BRIEF_DIGITS - ceil(log10(fabs(shown))), BRIEF_DECIMALS, DBL_DIG));
  return cornu_quantity_dup_text(editor, round(shown * scale) / scale * size, unit);
}

gboolean cornu_quantity_read_text(CornuEditor *editor, const char *text, CornuUnit unit, double *value,
                                  GError **error) {
  return cornu_quantity_parse(text, unit, cornu_shown_unit(unit, cornu_editor_get_length_unit(editor)).size, value,
                              error);
}
