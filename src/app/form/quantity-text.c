/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Quantities in fields, in the editor's display unit. */
#include "app/form/quantity-text.h"

#include "document/quantity.h"
#include "render/numbers.h"

char *cornu_quantity_dup_text(CornuEditor *editor, double value, CornuUnit unit) {
  CornuShownUnit shown = cornu_shown_unit(unit, cornu_editor_get_length_unit(editor));
  g_autofree char *number = cornu_quantity_format(value, shown.size);
  gboolean is_close_set = !*shown.symbol || g_str_has_prefix(shown.symbol, "°");
  return g_strconcat(number, is_close_set ? "" : " ", shown.symbol, NULL);
}

gboolean cornu_quantity_read_text(CornuEditor *editor, const char *text, CornuUnit unit, double *value,
                                  GError **error) {
  return cornu_quantity_parse(text, unit, cornu_shown_unit(unit, cornu_editor_get_length_unit(editor)).size, value,
                              error);
}
