/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "document/files.h"

#include "document/caps.h"
#include "document/error.h"
#include "document/json.h"
#include "document/postures.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define READ_CHUNK 65536
#define MAX_LINKS 40 /* as many as Linux follows */
#define NEW_FILE_MODE 0666
#define PERMISSION_BITS 07777

/* `code` is an errno. */
static gboolean check_code(int code, const char *sentence, GError **error) {
  if (code != 0)
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code), "%s %s.", sentence, g_strerror(code));
  return code == 0;
}

/* Each function that returns an int here gives 0 or an errno. */
static int read_all(int descriptor, GByteArray *bytes) {
  GStatBuf status;
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > CORNU_MAX_FILE_BYTES)
    return EFBIG;
  for (guint8 chunk[READ_CHUNK];;) {
    gssize count = read(descriptor, chunk, sizeof chunk);
    if (count == 0)
      return 0;
    if (count < 0 && errno != EINTR)
      return errno;
    if (bytes->len + count > CORNU_MAX_FILE_BYTES)
      return EFBIG;
    g_byte_array_append(bytes, chunk, MAX(count, 0));
  }
}

GBytes *cornu_read_bytes(const char *path, GError **error) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  int descriptor = g_open(path, O_RDONLY | O_CLOEXEC, 0);
  int code = descriptor < 0 ? errno : read_all(descriptor, bytes);
  if (descriptor >= 0)
    close(descriptor);
  if (code == EFBIG) {
    g_set_error(error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE, _("The file is larger than %u MB, the most that is read."),
                CORNU_MAX_FILE_BYTES >> 20);
    return NULL;
  }
  if (!check_code(code, _("The file cannot be read."), error))
    return NULL;
  return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

char *cornu_read_text(const char *path, gsize *length, GPtrArray *warnings, GError **error) {
  g_autoptr(GBytes) bytes = cornu_read_bytes(path, error);
  if (bytes == NULL)
    return NULL;
  return cornu_decode_text(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), length, warnings, error);
}

static int write_all(int descriptor, const char *data, gsize size) {
  for (gsize done = 0; done < size;) {
    gssize count = write(descriptor, data + done, size - done);
    if (count < 0 && errno != EINTR)
      return errno;
    done += MAX(count, 0);
  }
  return 0;
}

static int close_after(int descriptor, int code) {
  return close(descriptor) != 0 && code == 0 ? errno : code;
}

/* The open descriptor that a path such as /dev/fd/1 stands for, or −1. Renaming over it would cut the file off from
 * whoever holds it open, and a socket cannot be opened again. */
static int named_descriptor(const char *path) {
  static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
  guint64 number = 0;
  for (guint i = 0; i < G_N_ELEMENTS(folders); i++)
    if (g_str_has_prefix(path, folders[i]) &&
        g_ascii_string_to_unsigned(path + strlen(folders[i]), 10, 0, G_MAXINT, &number, NULL))
      return (int)number;
  return g_str_equal(path, "/dev/stdout") ? STDOUT_FILENO : -1;
}

static char *dup_beside(const char *path, const char *name) {
  g_autofree char *folder = g_path_get_dirname(path);
  return g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
}

/* Unlike realpath(), it also follows a link to a file that is yet to be made. */
static char *follow_links(const char *path) {
  char *target = g_strdup(path);
  for (guint i = 0; i < MAX_LINKS && named_descriptor(target) < 0; i++) {
    g_autofree char *link = g_file_read_link(target, NULL);
    if (link == NULL)
      break;
    g_autofree char *former = target;
    target = dup_beside(former, link);
  }
  return target;
}

/* Only root can give a file away, and some file systems have no permissions; neither is a reason not to save. */
static void inherit_rights(int descriptor, const GStatBuf *old) {
  if (fchown(descriptor, old->st_uid, old->st_gid) != 0 && fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
    g_debug("The owner of the file was not kept: %s", g_strerror(errno));
  fchmod(descriptor, old->st_mode & PERMISSION_BITS);
}

/* Makes a rename outlast a power cut. */
static void sync_folder_of(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  int descriptor = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
  if (descriptor < 0)
    return;
  g_fsync(descriptor);
  close(descriptor);
}

/* `old` is NULL for a new file. */
static int replace(const char *path, const GStatBuf *old, const void *data, gsize size) {
  if (old != NULL && g_access(path, W_OK) != 0)
    return errno;
  g_autofree char *temporary = dup_beside(path, ".cornu-XXXXXX");
  int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old != NULL ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
  if (descriptor < 0)
    return errno;
  if (old != NULL)
    inherit_rights(descriptor, old);
  int code = write_all(descriptor, data, size);
  if (code == 0 && g_fsync(descriptor) != 0 && errno != EINVAL)
    code = errno;
  code = close_after(descriptor, code);
  if (code == 0 && g_rename(temporary, path) != 0)
    code = errno;
  if (code == 0)
    sync_folder_of(path);
  else
    g_unlink(temporary);
  return code;
}

static int write_to(const char *path, const void *data, gsize size) {
  if (named_descriptor(path) >= 0)
    return write_all(named_descriptor(path), data, size);
  GStatBuf old;
  if (g_stat(path, &old) != 0)
    return errno == ENOENT ? replace(path, NULL, data, size) : errno;
  if (S_ISREG(old.st_mode))
    return replace(path, &old, data, size);
  int descriptor = g_open(path, O_WRONLY | O_CLOEXEC, 0);
  return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, data, size));
}

gboolean cornu_write_file(const char *path, const void *data, gsize size, GError **error) {
  g_autofree char *target = follow_links(path);
  return check_code(write_to(target, data, size), _("The file cannot be written."), error);
}

gboolean cornu_write_bytes(const char *path, GBytes *bytes, GError **error) {
  return cornu_write_file(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

gboolean cornu_is_same_file(const char *a, const char *b) {
  GStatBuf first, second;
  return g_stat(a, &first) == 0 && g_stat(b, &second) == 0 && S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

gboolean cornu_project_save(const CornuProject *project, const char *path, GError **error) {
  if (!cornu_project_validate(project, error))
    return FALSE;
  g_autoptr(CornuProject) settled = cornu_project_dup_with_postures(project);
  g_autofree char *text = cornu_project_to_text(settled);
  gsize length = strlen(text);
  if (length > CORNU_MAX_FILE_BYTES)
    return cornu_fail(error, _("The project is too large for one file. Split it into several."));
  /* Only reading the text back shows that it keeps within the parser's caps. */
  g_autoptr(CornuJson) read_back = cornu_json_parse(text, length, error);
  return read_back != NULL && cornu_write_file(path, text, length, error);
}
