#include "common/files/lock_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>

#include "common/error.h"

#define NAP_US (20 * G_TIME_SPAN_MILLISECOND)

int qc_lock_file_open(const char *path, const char *suffix, GError **error)
{
    g_autofree char *name = g_strconcat(path, suffix, NULL);
    int file = open(name, O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        qc_fail(error, QC_ERROR_STORAGE, "%s: %s", name, g_strerror(errno));
    return file;
}

gboolean qc_lock_file_take(int file, double patience_s, GCancellable *stop)
{
    gint64 end_us = g_get_monotonic_time() + (gint64)(patience_s * G_USEC_PER_SEC);
    while (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        if (g_cancellable_is_cancelled(stop) || g_get_monotonic_time() >= end_us)
            return FALSE;
        g_usleep(NAP_US);
    }
    return TRUE;
}
