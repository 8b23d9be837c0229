#include "reports/mes/sender.h"

#include <glib/gi18n.h>

#include "db/core/db.h"

/* Other processes queue messages too, and cannot wake this sender. */
#define LOOK_EVERY_US (5 * G_TIME_SPAN_SECOND)
/* Short, since a wait for the database cannot be broken off. What is not marked is sent again. */
#define DB_PATIENCE_MS 1000

struct QcSender {
    char *db_path;
    QcMesSettings *settings;
    QcSenderChanged changed;
    gpointer data;
    GSource *notice; /* made ready by the thread, dispatched in the owner's context */
    GCancellable *stop;
    GThread *thread;
    QcTransport *standing; /* the thread's, where the way to the MES stays open */

    GMutex lock; /* guards the rest */
    GCond woken;
    gboolean wake_wanted, send_now;
    QcDispatchStatus status;
};

static void copy_status(QcDispatchStatus *to, const QcDispatchStatus *from)
{
    qc_dispatch_status_clear(to);
    *to = *from;
    to->problem = g_strdup(from->problem);
    to->remedy = g_strdup(from->remedy);
}

static gboolean same_status(const QcDispatchStatus *a, const QcDispatchStatus *b)
{
    return a->state == b->state && a->delivered == b->delivered && a->waiting == b->waiting &&
           a->held == b->held && a->parked == b->parked && a->next_try_us == b->next_try_us &&
           g_strcmp0(a->problem, b->problem) == 0;
}

static void publish(const QcDispatchStatus *status, gpointer data)
{
    QcSender *sender = data;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sender->lock);
    if (same_status(&sender->status, status))
        return;
    copy_status(&sender->status, status);
    g_source_set_ready_time(sender->notice, 0);
}

static gboolean dispatch_notice(GSource *source, GSourceFunc callback, gpointer data)
{
    QcSender *sender = data;
    g_source_set_ready_time(source, -1);
    if (sender->changed)
        sender->changed(sender, sender->data);
    return G_SOURCE_CONTINUE;
}

static void deliver_once(QcSender *sender, QcDb **db, gboolean now, QcDispatchStatus *status)
{
    g_autoptr(GError) error = NULL;
    QcDispatchOptions options = { now, sender->stop, publish, sender, sender->standing };
    if (!*db)
        *db = qc_db_open(sender->db_path, &error);
    if (*db)
        qc_db_set_patience(*db, DB_PATIENCE_MS);
    if (!*db || !qc_dispatch(*db, sender->settings, &options, status, &error)) {
        g_free(status->problem);
        g_free(status->remedy);
        status->state = QC_DISPATCH_RETRYING;
        status->problem = g_strdup(error->message);
        status->remedy = g_strdup(_("If this lasts, run oledqc doctor to check the database."));
        status->next_try_us = 0;
    }
    publish(status, sender);
}

/* Returns whether the next run is to ignore back-off. */
static gboolean await_wake(QcSender *sender, gint64 next_try_us)
{
    gint64 wait_us = next_try_us ? next_try_us - g_get_real_time() : LOOK_EVERY_US;
    gint64 end_us = g_get_monotonic_time() + CLAMP(wait_us, 0, LOOK_EVERY_US);
    if (sender->standing) {
        gint64 due_us = qc_transport_tend(sender->standing);
        end_us = MIN(end_us, due_us);
    }
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sender->lock);
    while (!sender->wake_wanted && g_cond_wait_until(&sender->woken, &sender->lock, end_us))
        continue;
    gboolean now = sender->send_now;
    sender->wake_wanted = sender->send_now = FALSE;
    return now;
}

static gpointer run(gpointer data)
{
    QcSender *sender = data;
    g_autoptr(QcDb) db = NULL;
    g_auto(QcDispatchStatus) status = { 0 };
    if (sender->settings->scheme->ops->tend)
        sender->standing = qc_transport_new(sender->settings, sender->stop, NULL);
    /* The settings may be new, so a pause from earlier does not hold for the first run. */
    for (gboolean now = TRUE; !g_cancellable_is_cancelled(sender->stop);
         now = await_wake(sender, status.next_try_us))
        deliver_once(sender, &db, now, &status);
    qc_transport_free(sender->standing);
    return NULL;
}

QcSender *qc_sender_start(const char *db_path, const QcMesSettings *settings,
                          QcSenderChanged changed, gpointer data)
{
    static GSourceFuncs notice_functions = { .dispatch = dispatch_notice };
    QcSender *sender = g_new0(QcSender, 1);
    sender->db_path = g_strdup(db_path);
    sender->settings = qc_mes_settings_copy(settings);
    sender->changed = changed;
    sender->data = data;
    sender->stop = g_cancellable_new();
    sender->status.state = settings->url ? QC_DISPATCH_SENDING : QC_DISPATCH_OFF;
    g_mutex_init(&sender->lock);
    g_cond_init(&sender->woken);
    sender->notice = g_source_new(&notice_functions, sizeof(GSource));
    g_source_set_callback(sender->notice, NULL, sender, NULL);
    g_source_attach(sender->notice, g_main_context_get_thread_default());
    if (settings->url)
        sender->thread = g_thread_new("mes-sender", run, sender);
    return sender;
}

static void wake(QcSender *sender, gboolean now)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sender->lock);
    sender->wake_wanted = TRUE;
    sender->send_now |= now;
    g_cond_signal(&sender->woken);
}

void qc_sender_wake(QcSender *sender)
{
    wake(sender, FALSE);
}

void qc_sender_send_now(QcSender *sender)
{
    wake(sender, TRUE);
}

void qc_sender_stop(QcSender *sender)
{
    g_cancellable_cancel(sender->stop);
    wake(sender, FALSE);
    if (sender->thread)
        g_thread_join(sender->thread);
    g_source_destroy(sender->notice);
    g_source_unref(sender->notice);
    g_object_unref(sender->stop);
    g_mutex_clear(&sender->lock);
    g_cond_clear(&sender->woken);
    qc_dispatch_status_clear(&sender->status);
    qc_mes_settings_free(sender->settings);
    g_free(sender->db_path);
    g_free(sender);
}

void qc_sender_status(QcSender *sender, QcDispatchStatus *status)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sender->lock);
    copy_status(status, &sender->status);
}
