/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The program: it opens windows, and holds the settings that they share. */
#pragma once

#include <adwaita.h>

#define CORNU_TYPE_APPLICATION (cornu_application_get_type())
G_DECLARE_FINAL_TYPE(CornuApplication, cornu_application, CORNU, APPLICATION, AdwApplication)

CornuApplication *cornu_application_new(void);
