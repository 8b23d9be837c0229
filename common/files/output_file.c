#include "common/files/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/files/folder.h"
#include "common/files/part_file.h"

#define SQLITE_MAGIC "SQLite format 3"

struct QcOutputFile {
    char *path;
    char *temporary; /* NULL when writing in place, and once committed */
    int fd;
};

static gboolean fail_with_errno(const QcOutputFile *file, GError **error)
{
    int cause = errno;
    gboolean wrong_place = cause == ENOENT || cause == EACCES || cause == ENOTDIR ||
                           cause == EISDIR || cause == ENAMETOOLONG;
    return qc_fail(error, wrong_place ? QC_ERROR_INPUT : QC_ERROR_STORAGE,
                   _("%s: cannot write: %s"), file->path, g_strerror(cause));
}

/* Closing a descriptor drops all of this program's locks on that file, SQLite's too. So a
 * database's descriptor is left open, and one that is in use is known by its log's index without
 * opening it. */
static gboolean is_database(const char *path)
{
    g_autofree char *real = realpath(path, NULL);
    g_autofree char *index = g_strconcat(real ? real : path, "-shm", NULL);
    if (!real || !g_file_test(real, G_FILE_TEST_IS_REGULAR))
        return FALSE;
    if (g_file_test(index, G_FILE_TEST_EXISTS))
        return TRUE;
    char start[sizeof SQLITE_MAGIC] = { 0 };
    int fd = open(real, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return FALSE;
    if (read(fd, start, sizeof start) == sizeof start && !memcmp(start, SQLITE_MAGIC, sizeof start))
        return TRUE;
    close(fd);
    return FALSE;
}

/* SQLite would take any file of such a name for its own, so it is refused even before it exists. */
static gboolean belongs_to_database(const char *path)
{
    static const char *const suffixes[] = { "", "-wal", "-shm", "-journal" };
    g_autofree char *real = realpath(path, NULL);
    const char *name = real ? real : path;
    for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        if (!g_str_has_suffix(name, suffixes[i]))
            continue;
        g_autofree char *database = g_strndup(name, strlen(name) - strlen(suffixes[i]));
        if (is_database(database))
            return TRUE;
    }
    return FALSE;
}

/* QC_ERROR_REFUSED if @path is an SQLite file, or the name of one's log. */
static gboolean check_target(const char *path, GError **error)
{
    return !belongs_to_database(path) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("%s is a database or a part of one, and is never replaced; give another name"),
                   path);
}

QcOutputFile *qc_output_file_new(const char *path, GError **error)
{
    if (!check_target(path, error))
        return NULL;
    g_autoptr(QcOutputFile) file = g_new0(QcOutputFile, 1);
    file->path = g_strdup(path);
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        file->fd = open(path, O_WRONLY | O_CLOEXEC);
    } else {
        g_autofree char *folder = g_path_get_dirname(path);
        qc_part_file_sweep(folder);
        file->temporary = qc_part_file_template(folder);
        file->fd = g_mkstemp_full(file->temporary, O_WRONLY | O_CLOEXEC, 0666);
    }
    if (file->fd >= 0)
        return g_steal_pointer(&file);
    fail_with_errno(file, error);
    g_clear_pointer(&file->temporary, g_free);
    return NULL;
}

gboolean qc_output_file_write(QcOutputFile *file, const void *bytes, gsize count, GError **error)
{
    for (gsize done = 0; done < count;) {
        ssize_t written = write(file->fd, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return fail_with_errno(file, error);
        done += MAX(written, 0);
    }
    return TRUE;
}

const char *qc_output_file_temporary_path(const QcOutputFile *file)
{
    return file->temporary ? file->temporary : file->path;
}

int qc_file_publish(int folder, int file, const char *from, const char *to)
{
    if (fsync(file) != 0 || renameat(folder, from, folder, to) != 0)
        return errno;
    /* FAT fills a file's new entry only when the file is synced again. That is still needed where
     * the folder cannot be synced, or the FAT lies behind a share. */
    int fault = qc_folder_sync(folder);
    return fault == 0 && fsync(file) != 0 ? errno : fault;
}

gboolean qc_output_file_commit(QcOutputFile *file, GError **error)
{
    if (!file->temporary)
        return TRUE;
    /* The name may have become a database's since it was first checked. */
    if (!check_target(file->path, error))
        return FALSE;
    g_autofree char *folder_name = g_path_get_dirname(file->path);
    g_autofree char *from = g_path_get_basename(file->temporary);
    g_autofree char *to = g_path_get_basename(file->path);
    int folder = open(folder_name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) /* one that may be written but not listed */
        folder = open(folder_name, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return fail_with_errno(file, error);
    int fault = qc_file_publish(folder, file->fd, from, to);
    close(folder);
    errno = fault;
    if (fault != 0)
        return fail_with_errno(file, error);
    g_clear_pointer(&file->temporary, g_free);
    return TRUE;
}

void qc_output_file_free(QcOutputFile *file)
{
    if (file->fd >= 0)
        close(file->fd);
    if (file->temporary)
        unlink(file->temporary);
    g_free(file->temporary);
    g_free(file->path);
    g_free(file);
}

gboolean qc_output_file_save(const char *path, const void *bytes, gsize count, GError **error)
{
    g_autoptr(QcOutputFile) file = qc_output_file_new(path, error);
    return file && qc_output_file_write(file, bytes, count, error) &&
           qc_output_file_commit(file, error);
}

gboolean qc_output_file_save_bytes(const char *path, GBytes *bytes, GError **error)
{
    return qc_output_file_save(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
