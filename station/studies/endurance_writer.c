/* The thread that stores an endurance run's readings. */
#include "station/studies/endurance_log.h"

#include <pthread.h>

struct QcLogWriter {
    QcStation *station; /* the thread's own connection */
    const QcEnduranceRun *run;
    GThread *thread;
    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t changed;
    GArray *waiting; /* QcLogEntry */
    gboolean closing;
    GError *failure;
};

static gboolean store_batch(QcLogWriter *writer, const GArray *batch, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(writer->station), error);
    for (guint i = 0; transaction && i < batch->len; i++)
        if (!qc_endurance_log_add(writer->station, writer->run,
                                  &g_array_index(batch, QcLogEntry, i), error))
            return FALSE;
    return transaction && qc_transaction_commit(transaction, error);
}

static gpointer write_entries(gpointer data)
{
    QcLogWriter *writer = data;
    pthread_mutex_lock(&writer->lock);
    while (!writer->failure && (writer->waiting->len > 0 || !writer->closing)) {
        if (writer->waiting->len == 0) {
            pthread_cond_wait(&writer->changed, &writer->lock);
            continue;
        }
        g_autoptr(GArray) batch = g_array_copy(writer->waiting);
        g_array_set_size(writer->waiting, 0);
        pthread_mutex_unlock(&writer->lock);
        GError *failure = NULL;
        store_batch(writer, batch, &failure);
        pthread_mutex_lock(&writer->lock);
        writer->failure = failure;
    }
    pthread_mutex_unlock(&writer->lock);
    return NULL;
}

QcLogWriter *qc_log_writer_new(const QcStation *station, const QcEnduranceRun *run, GError **error)
{
    QcStation *own = qc_station_reopen(station, error);
    if (!own)
        return NULL;
    QcLogWriter *writer = g_new0(QcLogWriter, 1);
    writer->station = own;
    writer->run = run;
    writer->waiting = g_array_new(FALSE, FALSE, sizeof(QcLogEntry));
    pthread_mutex_init(&writer->lock, NULL);
    pthread_cond_init(&writer->changed, NULL);
    writer->thread = g_thread_new("endurance-log", write_entries, writer);
    return writer;
}

gboolean qc_log_writer_add(QcLogWriter *writer, const QcLogEntry *entry, GError **error)
{
    pthread_mutex_lock(&writer->lock);
    gboolean healthy = !writer->failure;
    if (healthy)
        g_array_append_vals(writer->waiting, entry, 1);
    else
        g_propagate_error(error, g_error_copy(writer->failure));
    pthread_cond_signal(&writer->changed);
    pthread_mutex_unlock(&writer->lock);
    return healthy;
}

gboolean qc_log_writer_close(QcLogWriter *writer, GError **error)
{
    pthread_mutex_lock(&writer->lock);
    writer->closing = TRUE;
    pthread_cond_signal(&writer->changed);
    pthread_mutex_unlock(&writer->lock);
    g_thread_join(writer->thread);

    gboolean stored = !writer->failure;
    if (!stored)
        g_propagate_error(error, writer->failure);
    pthread_cond_destroy(&writer->changed);
    pthread_mutex_destroy(&writer->lock);
    g_array_unref(writer->waiting);
    qc_station_free(writer->station);
    g_free(writer);
    return stored;
}
