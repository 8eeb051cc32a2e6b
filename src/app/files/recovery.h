/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A folder in the user's state directory that keeps one document's unsaved work. Its owner holds a lock on it, which
 * the system drops however the program ends; so a folder without a lock is one to offer. Reference-counted. */
#pragma once

#include "document/project.h"

typedef struct CornuRecovery CornuRecovery;

/* Where the work came from. Each may be NULL. */
typedef struct {
  char *name;  /* to show */
  char *file;  /* that Save writes */
  char *stamp; /* of that file, as last read or written */
} CornuOrigin;

void cornu_origin_copy(const CornuOrigin *from, CornuOrigin *to);
void cornu_origin_clear(CornuOrigin *origin);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuOrigin, cornu_origin_clear)

CornuRecovery *cornu_recovery_new(GError **error);

/* Takes over a folder that nobody holds; NULL when there is none. */
CornuRecovery *cornu_recovery_claim(void);

CornuRecovery *cornu_recovery_ref(CornuRecovery *recovery);
void cornu_recovery_unref(CornuRecovery *recovery);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuRecovery, cornu_recovery_unref)

/* Drops a reference. The folder is deleted with the last, so that no write under way brings it back. */
void cornu_recovery_discard(CornuRecovery *recovery);

/* Safe from any thread. The files that the project names must be absolute. */
gboolean cornu_recovery_write(CornuRecovery *recovery, const CornuProject *project, const CornuOrigin *origin,
                              GError **error);

/* An ordinary project file. */
const char *cornu_recovery_get_path(const CornuRecovery *recovery);

/* What cannot be read is NULL. */
void cornu_recovery_read_origin(const CornuRecovery *recovery, CornuOrigin *origin);

/* Keeps a file that cannot be read from being offered again, and returns where it now is. */
char *cornu_recovery_set_aside(CornuRecovery *recovery);
