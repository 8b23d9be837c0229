#include "common/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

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

QcOutputFile *qc_output_file_new(const char *path, GError **error)
{
    g_autoptr(QcOutputFile) file = g_new0(QcOutputFile, 1);
    file->path = g_strdup(path);
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        file->fd = open(path, O_WRONLY | O_CLOEXEC);
    } else {
        g_autofree char *folder = g_path_get_dirname(path);
        file->temporary = g_build_filename(folder, ".oledqc-XXXXXX.part", NULL);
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

/* Best effort: some network file systems cannot sync a folder, and the rename has been done. */
static void sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return;
    fsync(fd);
    close(fd);
}

gboolean qc_output_file_commit(QcOutputFile *file, GError **error)
{
    if (!file->temporary)
        return TRUE;
    if (fsync(file->fd) != 0 || rename(file->temporary, file->path) != 0)
        return fail_with_errno(file, error);
    g_clear_pointer(&file->temporary, g_free);
    sync_folder(file->path);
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
