/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The editor's entry point. */
#include "app/application.h"
#include "config.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <signal.h>

int main(int argc, char **argv) {
  setlocale(LC_ALL, "");
  const char *locale_folder = g_getenv("CORNU_LOCALEDIR");
  bindtextdomain(GETTEXT_PACKAGE, locale_folder != NULL ? locale_folder : CORNU_LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  gsl_set_error_handler_off();
  signal(SIGXFSZ, SIG_IGN); /* a file size limit is then an error of the write, like a full disk */
  g_set_application_name("Cornu");

  g_autoptr(CornuApplication) application = cornu_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
