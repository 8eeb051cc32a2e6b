/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The files last used, kept in the settings key "recent-files". Nothing here reads them. */
#pragma once

#include <gio/gio.h>

/* GFile, the newest first. Entries that are no local file are left out. */
GPtrArray *cornu_recent_list(GSettings *settings);

void cornu_recent_add(GSettings *settings, const char *path);
void cornu_recent_remove(GSettings *settings, const char *path);

/* The folder of `path` as people know it, with ~ for their home. */
char *cornu_dup_folder_name(const char *path);
