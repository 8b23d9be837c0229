#include "station/worker.h"

struct QcWorkerPool {
    GMutex lock; /* of the next two */
    QcSettings *settings;
    QcStation *user; /* does no work: it carries the user from thread to thread */
    char *db_path;
    gboolean in_main_loop;
    GPtrArray *workers;
    GAsyncQueue *finished; /* Task */
};

struct QcWorker {
    QcWorkerPool *pool;
    gboolean leads;
    GThread *thread;
    GAsyncQueue *waiting; /* Task; one without work ends the thread */
    QcStation *station;
};

typedef struct {
    QcJob job;
    GError *error;
} Task;

static void task_free(gpointer data)
{
    Task *task = data;
    if (task->job.free_data)
        task->job.free_data(task->job.data);
    g_clear_object(&task->job.owner);
    g_clear_error(&task->error);
    g_free(task);
}

static Task *task_new(QcJob job)
{
    Task *task = g_new0(Task, 1);
    task->job = job;
    if (job.owner)
        g_object_ref(job.owner);
    return task;
}

gboolean qc_worker_pool_report(QcWorkerPool *pool, guint64 timeout_us)
{
    Task *task = g_async_queue_timeout_pop(pool->finished, timeout_us);
    if (!task)
        return FALSE;
    if (task->job.done)
        task->job.done(task->job.owner, task->job.data, task->error);
    task_free(task);
    return TRUE;
}

static gboolean report_one(gpointer pool)
{
    qc_worker_pool_report(pool, 0);
    return G_SOURCE_REMOVE;
}

static void finish(QcWorkerPool *pool, Task *task)
{
    g_async_queue_push(pool->finished, task);
    if (pool->in_main_loop)
        g_idle_add_full(G_PRIORITY_DEFAULT, report_one, pool, NULL);
}

void qc_worker_pool_post(QcWorkerPool *pool, QcJob job)
{
    finish(pool, task_new(job));
}

/* Brings the worker's station up to date with the pool's settings and user. */
static gboolean prepare(QcWorker *worker, GError **error)
{
    QcWorkerPool *pool = worker->pool;
    g_mutex_lock(&pool->lock);
    g_autoptr(QcSettings) settings = qc_settings_ref(pool->settings);
    g_mutex_unlock(&pool->lock);
    if (!worker->station || qc_station_settings(worker->station) != settings) {
        g_clear_pointer(&worker->station, qc_station_free);
        worker->station = qc_station_open(settings, pool->db_path, error);
        if (!worker->station)
            return FALSE;
    }
    g_autoptr(QcStation) carrier = NULL;
    if (worker->leads && !pool->user && !(carrier = qc_station_reopen(worker->station, error)))
        return FALSE;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pool->lock);
    if (carrier)
        pool->user = g_steal_pointer(&carrier);
    if (pool->user)
        qc_station_copy_user(worker->station, pool->user);
    return TRUE;
}

static void publish_user(QcWorker *worker)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->pool->lock);
    qc_station_copy_user(worker->pool->user, worker->station);
}

static gpointer serve(gpointer data)
{
    QcWorker *worker = data;
    Task *task;
    while ((task = g_async_queue_pop(worker->waiting))->job.work) {
        if (prepare(worker, &task->error)) {
            if (!task->job.work(worker->station, task->job.data, &task->error))
                g_warn_if_fail(task->error != NULL);
            if (worker->leads)
                publish_user(worker);
        }
        finish(worker->pool, task);
    }
    task_free(task);
    g_clear_pointer(&worker->station, qc_station_free);
    return NULL;
}

static void worker_free(gpointer data)
{
    QcWorker *worker = data;
    qc_worker_run(worker, (QcJob){ 0 });
    g_thread_join(worker->thread);
    g_async_queue_unref(worker->waiting);
    g_free(worker);
}

QcWorker *qc_worker_new(QcWorkerPool *pool, gboolean leads)
{
    QcWorker *worker = g_new0(QcWorker, 1);
    worker->pool = pool;
    worker->leads = leads;
    worker->waiting = g_async_queue_new();
    worker->thread = g_thread_new("worker", serve, worker);
    g_ptr_array_add(pool->workers, worker);
    return worker;
}

void qc_worker_run(QcWorker *worker, QcJob job)
{
    g_async_queue_push(worker->waiting, task_new(job));
}

QcWorkerPool *qc_worker_pool_new(QcSettings *settings, const char *db_path)
{
    QcWorkerPool *pool = g_new0(QcWorkerPool, 1);
    g_mutex_init(&pool->lock);
    pool->settings = qc_settings_ref(settings);
    pool->db_path = g_strdup(db_path);
    pool->workers = g_ptr_array_new_with_free_func(worker_free);
    pool->finished = g_async_queue_new_full(task_free);
    pool->in_main_loop = TRUE;
    return pool;
}

QcWorkerPool *qc_worker_pool_new_for(const QcStation *station, GError **error)
{
    QcStation *user = qc_station_reopen(station, error);
    if (!user)
        return NULL;
    QcWorkerPool *pool = qc_worker_pool_new(qc_station_settings(user), qc_station_path(user));
    pool->user = user;
    pool->in_main_loop = FALSE;
    return pool;
}

QcSettings *qc_worker_pool_settings(const QcWorkerPool *pool)
{
    return pool->settings;
}

void qc_worker_pool_set_settings(QcWorkerPool *pool, QcSettings *settings)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pool->lock);
    qc_settings_unref(pool->settings);
    pool->settings = qc_settings_ref(settings);
}

void qc_worker_pool_free(QcWorkerPool *pool)
{
    g_ptr_array_unref(pool->workers);
    while (g_idle_remove_by_data(pool))
        continue;
    g_async_queue_unref(pool->finished);
    g_clear_pointer(&pool->user, qc_station_free);
    qc_settings_unref(pool->settings);
    g_mutex_clear(&pool->lock);
    g_free(pool->db_path);
    g_free(pool);
}
