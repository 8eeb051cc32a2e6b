/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The folders that keep unsaved work. */
#include "app/files/recovery.h"

#include "document/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define PRIVATE_FOLDER 0700
#define ORIGIN_GROUP "Origin"

struct CornuRecovery {
  char *folder, *project_path, *origin_path;
  int lock; /* the folder, open */
  gboolean discarded;
  GMutex writing;
};

void cornu_origin_copy(const CornuOrigin *from, CornuOrigin *to) {
  *to = (CornuOrigin){g_strdup(from->name), g_strdup(from->file), g_strdup(from->stamp)};
}

void cornu_origin_clear(CornuOrigin *origin) {
  g_clear_pointer(&origin->name, g_free);
  g_clear_pointer(&origin->file, g_free);
  g_clear_pointer(&origin->stamp, g_free);
}

static char *dup_root(void) {
  return g_build_filename(g_get_user_state_dir(), "cornu", "recovery", NULL);
}

/* NULL, with errno set, when it is no folder or another holds it. A file system without locks is no obstacle. */
static CornuRecovery *lock_folder(const char *folder) {
  int lock = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC | O_NOFOLLOW, 0);
  if (lock < 0)
    return NULL;
  if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock);
    return NULL;
  }
  CornuRecovery *recovery = g_atomic_rc_box_new0(CornuRecovery);
  recovery->folder = g_strdup(folder);
  recovery->project_path = g_build_filename(folder, "unsaved.cornu", NULL);
  recovery->origin_path = g_build_filename(folder, "origin.ini", NULL);
  recovery->lock = lock;
  g_mutex_init(&recovery->writing);
  return recovery;
}

CornuRecovery *cornu_recovery_new(GError **error) {
  g_autofree char *root = dup_root(), *id = g_uuid_string_random();
  g_autofree char *folder = g_build_filename(root, id, NULL);
  CornuRecovery *recovery = g_mkdir_with_parents(folder, PRIVATE_FOLDER) == 0 ? lock_folder(folder) : NULL;
  if (!recovery)
    g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(errno), g_strerror(errno));
  return recovery;
}

CornuRecovery *cornu_recovery_claim(void) {
  g_autofree char *root = dup_root();
  g_autoptr(GDir) listing = g_dir_open(root, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *folder = g_build_filename(root, name, NULL);
    CornuRecovery *recovery = g_uuid_string_is_valid(name) ? lock_folder(folder) : NULL;
    if (recovery && g_file_test(recovery->project_path, G_FILE_TEST_IS_REGULAR))
      return recovery;
    if (recovery)
      cornu_recovery_discard(recovery);
  }
  return NULL;
}

static void remove_folder(const char *folder) {
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_unlink(path);
  }
  g_rmdir(folder);
}

static void recovery_clear(gpointer data) {
  CornuRecovery *recovery = data;
  if (recovery->discarded)
    remove_folder(recovery->folder);
  close(recovery->lock);
  g_mutex_clear(&recovery->writing);
  g_free(recovery->folder);
  g_free(recovery->project_path);
  g_free(recovery->origin_path);
}

CornuRecovery *cornu_recovery_ref(CornuRecovery *recovery) {
  return g_atomic_rc_box_acquire(recovery);
}

void cornu_recovery_unref(CornuRecovery *recovery) {
  g_atomic_rc_box_release_full(recovery, recovery_clear);
}

void cornu_recovery_discard(CornuRecovery *recovery) {
  recovery->discarded = TRUE;
  cornu_recovery_unref(recovery);
}

static void set_key(GKeyFile *keys, const char *key, const char *value) {
  if (value)
    g_key_file_set_string(keys, ORIGIN_GROUP, key, value);
}

gboolean cornu_recovery_write(CornuRecovery *recovery, const CornuProject *project, const CornuOrigin *origin,
                              GError **error) {
  g_autoptr(GKeyFile) keys = g_key_file_new();
  g_autofree char *uri = origin->file ? g_filename_to_uri(origin->file, NULL, NULL) : NULL;
  set_key(keys, "name", origin->name);
  set_key(keys, "uri", uri);
  set_key(keys, "stamp", origin->stamp);
  g_mutex_lock(&recovery->writing);
  gboolean written = g_key_file_save_to_file(keys, recovery->origin_path, error) &&
                     cornu_project_save(project, recovery->project_path, error);
  g_mutex_unlock(&recovery->writing);
  return written;
}

const char *cornu_recovery_get_path(const CornuRecovery *recovery) {
  return recovery->project_path;
}

void cornu_recovery_read_origin(const CornuRecovery *recovery, CornuOrigin *origin) {
  g_autoptr(GKeyFile) keys = g_key_file_new();
  g_key_file_load_from_file(keys, recovery->origin_path, G_KEY_FILE_NONE, NULL);
  g_autofree char *uri = g_key_file_get_string(keys, ORIGIN_GROUP, "uri", NULL);
  origin->name = g_key_file_get_string(keys, ORIGIN_GROUP, "name", NULL);
  origin->file = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
  origin->stamp = g_key_file_get_string(keys, ORIGIN_GROUP, "stamp", NULL);
}

char *cornu_recovery_set_aside(CornuRecovery *recovery) {
  g_autofree char *path = g_strconcat(recovery->folder, "-damaged.cornu", NULL);
  recovery->discarded = g_rename(recovery->project_path, path) == 0;
  return g_strdup(recovery->discarded ? path : recovery->project_path);
}
