#include "reports/mes/drop_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "common/files/output_file.h"

char *qc_mes_message_transit_name(const QcMesMessage *outgoing)
{
    return g_strconcat(".", outgoing->key, ".part", NULL);
}

static void report(const char *folder, int fault, QcSendResult *result)
{
    if (fault == 0) {
        result->outcome = QC_SEND_DELIVERED;
        result->text = g_strdup("written");
        return;
    }
    gboolean forbidden = fault == EACCES || fault == EPERM || fault == EROFS;
    result->outcome = forbidden ? QC_SEND_PAUSE : QC_SEND_UNREACHABLE;
    result->text = g_strdup_printf("%s: %s", folder, g_strerror(fault));
    result->remedy = forbidden ? _("Give this user the right to write in the drop folder.")
                               : _("Check that the drop folder exists, is mounted and has room.");
}

/* These return errno, or 0. */
static int write_all(int file, GBytes *body)
{
    gsize left = 0;
    const char *bytes = g_bytes_get_data(body, &left);
    while (left > 0) {
        ssize_t written = write(file, bytes, left);
        if (written < 0 && errno != EINTR)
            return errno;
        bytes += MAX(written, 0);
        left -= MAX(written, 0);
    }
    return 0;
}

static int drop(int folder, const char *transit_name, const QcMesMessage *outgoing)
{
    /* Others write in this folder too, so nothing found under the name is followed or reused. */
    unlinkat(folder, transit_name, 0);
    int file = openat(folder, transit_name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return errno;
    int fault = write_all(file, outgoing->body);
    if (fault == 0)
        fault = qc_file_publish(folder, file, transit_name, outgoing->file_name);
    return close(file) != 0 && fault == 0 ? errno : fault;
}

static gpointer name_folder(const QcMesSettings *settings, GCancellable *stop, GError **error)
{
    return g_strdup(settings->folder);
}

/* The file is synced under a hidden name and then renamed, so a reader never sees part of it. The
 * folder is never created: a missing one usually means a share that is not mounted. */
static void write_file(gpointer folder, const QcMesMessage *outgoing, QcSendResult *result)
{
    int handle = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (handle < 0) {
        report(folder, errno, result);
        return;
    }
    g_autofree char *transit_name = qc_mes_message_transit_name(outgoing);
    int fault = drop(handle, transit_name, outgoing);
    if (fault != 0)
        unlinkat(handle, transit_name, 0);
    close(handle);
    report(folder, fault, result);
}

static void check_access(gpointer folder, QcSendResult *result)
{
    g_autofree char *inside = g_build_filename(folder, ".", NULL);
    report(folder, access(inside, R_OK | W_OK | X_OK) == 0 ? 0 : errno, result);
}

const QcTransportOps qc_folder_transport = {
    .open = name_folder,
    .send = write_file,
    .probe = check_access,
    .close = g_free,
};
