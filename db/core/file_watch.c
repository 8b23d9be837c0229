#include "db/core/file_watch.h"

#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DATABASE, LOG, LOG_INDEX, FILE_COUNT };

struct QcFileWatch {
    struct {
        char *path;
        gboolean exists;
        struct stat status;
    } files[FILE_COUNT];
};

static GMutex lock;
static GSList *watches;

QcFileWatch *qc_file_watch_new(const char *path, const char *real_path)
{
    QcFileWatch *watch = g_new0(QcFileWatch, 1);
    watch->files[DATABASE].path = g_canonicalize_filename(path, NULL);
    /* ".." after a link leads elsewhere than its spelling says. */
    if (strstr(path, "..")) {
        g_free(watch->files[DATABASE].path);
        watch->files[DATABASE].path = g_strdup(real_path);
    }
    watch->files[LOG].path = g_strconcat(real_path, "-wal", NULL);
    watch->files[LOG_INDEX].path = g_strconcat(real_path, "-shm", NULL);
    for (guint i = 0; i < FILE_COUNT; i++)
        watch->files[i].exists = stat(watch->files[i].path, &watch->files[i].status) == 0;
    g_mutex_lock(&lock);
    watches = g_slist_prepend(watches, watch);
    g_mutex_unlock(&lock);
    return watch;
}

void qc_file_watch_free(QcFileWatch *watch)
{
    if (!watch)
        return;
    g_mutex_lock(&lock);
    watches = g_slist_remove(watches, watch);
    g_mutex_unlock(&lock);
    for (guint i = 0; i < FILE_COUNT; i++)
        g_free(watch->files[i].path);
    g_free(watch);
}

/* An open file's number is not given to another, so it tells the file. */
static gboolean is_lost(const QcFileWatch *watch, guint i)
{
    const struct stat *then = &watch->files[i].status;
    struct stat now;
    return watch->files[i].exists &&
           (stat(watch->files[i].path, &now) != 0 || now.st_dev != then->st_dev ||
            now.st_ino != then->st_ino || (i == DATABASE && now.st_size == 0 && then->st_size > 0));
}

const char *qc_file_watch_lost(const QcFileWatch *watch)
{
    for (guint i = 0; i < FILE_COUNT; i++) {
        if (is_lost(watch, i))
            return watch->files[i].path;
    }
    return NULL;
}

gboolean qc_file_watch_lost_only_log(const QcFileWatch *watch)
{
    return !is_lost(watch, DATABASE) &&
           (!is_lost(watch, LOG) || !g_file_test(watch->files[LOG].path, G_FILE_TEST_EXISTS));
}

char *qc_file_watch_rescue_path(const QcFileWatch *watch)
{
    return g_strdup_printf("%s.rescued-%" G_GUINT64_FORMAT "-%" G_GUINT64_FORMAT,
                           watch->files[DATABASE].path,
                           (guint64)watch->files[DATABASE].status.st_ino, (guint64)getpid());
}

gboolean qc_file_watch_check_path(const char *path, GError **error)
{
    g_autofree char *wanted = g_canonicalize_filename(path, NULL);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    for (const GSList *each = watches; each; each = each->next) {
        const QcFileWatch *watch = each->data;
        const char *lost =
            g_str_equal(watch->files[DATABASE].path, wanted) ? qc_file_watch_lost(watch) : NULL;
        if (lost)
            return qc_fail(error, QC_ERROR_STORAGE,
                           _("%s was deleted, moved or replaced while in use, so nothing more can "
                             "be stored. %s"),
                           lost, _("End the program, and put the file or its latest backup back"));
    }
    return TRUE;
}
