/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of readers. */
#include "formats/import.h"

#include "document/error.h"
#include "document/files.h"
#include "formats/csv/csv.h"
#include "formats/frc/frc.h"
#include "formats/gcode/gcode.h"
#include "formats/reader.h"
#include "formats/svg/svg.h"

#include <glib/gi18n-lib.h>

static gboolean project_recognises(const CornuImport *import) {
  return cornu_import_looks_like_json(import, '{', "cornu");
}

static CornuProject *project_read(const CornuImport *import, GError **error) {
  return cornu_project_parse(import->text, import->length, import->warnings, error);
}

static const CornuReader project_reader = {"cornu", N_("Cornu project"), project_recognises, project_read};

const CornuReader *const cornu_readers[] = {
    &project_reader,      &cornu_reader_pathplanner, &cornu_reader_choreo,
    &cornu_reader_wpilib, &cornu_reader_svg,         &cornu_reader_pathweaver,
    &cornu_reader_gcode,  &cornu_reader_csv,         NULL,
};

const CornuReader *cornu_reader_find(const char *id) {
  for (const CornuReader *const *reader = cornu_readers; *reader != NULL; reader++)
    if (g_strcmp0((*reader)->id, id) == 0)
      return *reader;
  return NULL;
}

static const CornuReader *recognise(const CornuImport *import, GError **error) {
  for (const CornuReader *const *reader = cornu_readers; *reader != NULL; reader++)
    if ((*reader)->recognises(import))
      return *reader;

  /* A damaged project gets the more exact message of its own reader. */
  char first = import->text[strspn(import->text, " \t\r\n")];
  if (first == '{' || (import->path != NULL && g_str_has_suffix(import->path, ".cornu")))
    return &project_reader;

  g_autoptr(GString) ids = g_string_new(NULL);
  for (const CornuReader *const *reader = cornu_readers; *reader != NULL; reader++)
    g_string_append_printf(ids, "%s%s", ids->len > 0 ? ", " : "", (*reader)->id);
  if (first == '\0')
    cornu_fail(error, _("The file is empty."));
  else
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_UNSUPPORTED, _("The file is in none of the known formats: %s."),
                ids->str);
  return NULL;
}

CornuProject *cornu_import_text(const CornuImport *import, const CornuReader **reader, GError **error) {
  const CornuReader *chosen = reader != NULL && *reader != NULL ? *reader : recognise(import, error);
  if (reader != NULL)
    *reader = chosen;
  g_autoptr(CornuProject) project = chosen != NULL ? chosen->read(import, error) : NULL;
  /* Whatever was imported must be fit to save and open again. */
  if (project == NULL || (chosen != &project_reader && !cornu_project_validate(project, error)))
    return NULL;
  return g_steal_pointer(&project);
}

CornuProject *cornu_import_file(const char *path, const CornuReader **reader, GPtrArray *warnings, GError **error) {
  g_autoptr(GPtrArray) unwanted = g_ptr_array_new_with_free_func(g_free);
  gsize length;
  g_autofree char *text = cornu_read_text(path, &length, warnings, error);
  if (text == NULL)
    return NULL;
  return cornu_import_text(&(CornuImport){path, text, length, warnings != NULL ? warnings : unwanted}, reader, error);
}
