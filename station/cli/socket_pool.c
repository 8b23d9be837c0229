#include "station/cli/socket_pool.h"

#include "station/inspection/inspect_unit.h"

typedef struct {
    QcPool *pool;
    QcStation *station;
    QcSocket *socket;
    GThread *thread; /* while busy */
    QcUnitJob *job;
} Worker;

struct QcPool {
    const char *lot;
    QcRequest request;
    guint count;
    Worker workers[QC_MAX_SOCKETS];
    GAsyncQueue *finished; /* of Worker */
};

void qc_unit_job_free(QcUnitJob *job)
{
    g_free(job->serial);
    g_strfreev(job->faults);
    qc_record_free(job->record);
    g_clear_error(&job->error);
    g_free(job);
}

QcPool *qc_pool_new(QcStation *station, const char *lot, const QcRequest *request,
                    gboolean real_time, GError **error)
{
    QcSettings *settings = qc_station_settings(station);
    g_autoptr(QcPool) pool = g_new0(QcPool, 1);
    pool->lot = lot;
    pool->request = *request;
    pool->request.observer = (QcObserver){ NULL };
    pool->finished = g_async_queue_new();
    for (; pool->count < settings->socket_count; pool->count++) {
        QcStation *own = qc_station_reopen(station, error);
        if (!own)
            return NULL;
        pool->workers[pool->count] =
            (Worker){ pool, own, qc_socket_new(settings, pool->count + 1, real_time) };
    }
    return g_steal_pointer(&pool);
}

void qc_pool_free(QcPool *pool)
{
    for (Worker *worker = pool->workers; worker < pool->workers + pool->count; worker++) {
        if (worker->thread)
            qc_unit_job_free(g_thread_join(worker->thread));
        qc_socket_free(worker->socket);
        qc_station_free(worker->station);
    }
    g_async_queue_unref(pool->finished);
    g_free(pool);
}

gboolean qc_pool_is_busy(const QcPool *pool, guint socket)
{
    return pool->workers[socket - 1].thread != NULL;
}

guint qc_pool_idle_socket(const QcPool *pool)
{
    for (guint socket = 1; socket <= pool->count; socket++)
        if (!qc_pool_is_busy(pool, socket))
            return socket;
    return 0;
}

guint qc_pool_busy_count(const QcPool *pool)
{
    guint count = 0;
    for (guint socket = 1; socket <= pool->count; socket++)
        count += qc_pool_is_busy(pool, socket) ? 1 : 0;
    return count;
}

static gpointer work(gpointer data)
{
    Worker *worker = data;
    QcUnitJob *job = worker->job;
    QcRequest request = worker->pool->request;
    request.serial = job->serial;
    request.confirmed = job->confirmed;
    QcVirtualBench *bench = qc_socket_virtual_bench(worker->socket);
    if (bench)
        qc_virtual_bench_replug(bench); /* a fault belongs to one job */
    if (!bench || qc_socket_seat_virtual(worker->socket, &request, job->seed,
                                         (const char *const *)job->faults, &job->error))
        job->record =
            qc_test_unit(worker->station, worker->socket, worker->pool->lot, &request, &job->error);
    g_async_queue_push(worker->pool->finished, worker);
    return job;
}

void qc_pool_start(QcPool *pool, guint socket, QcUnitJob *job)
{
    Worker *worker = &pool->workers[socket - 1];
    g_return_if_fail(!worker->thread);
    job->socket = socket;
    worker->job = job;
    worker->thread = g_thread_new("socket", work, worker);
}

QcUnitJob *qc_pool_take(QcPool *pool, guint64 timeout_us)
{
    Worker *worker = g_async_queue_timeout_pop(pool->finished, timeout_us);
    return worker ? g_thread_join(g_steal_pointer(&worker->thread)) : NULL;
}
