#include "ui/model/worker.h"

struct QcCrew {
    GMutex lock; /* of the next two */
    QcSettings *settings;
    QcStation *user; /* does no work: it carries the user from thread to thread */
    char *db_path;
    GPtrArray *workers;
    GAsyncQueue *finished; /* Errand */
};

struct QcWorker {
    QcCrew *crew;
    gboolean leads;
    GThread *thread;
    GAsyncQueue *waiting; /* Errand; one without work ends the thread */
    QcStation *station;
};

typedef struct {
    QcJob job;
    GError *error;
} Errand;

static void errand_free(gpointer data)
{
    Errand *errand = data;
    if (errand->job.free_data)
        errand->job.free_data(errand->job.data);
    g_clear_object(&errand->job.owner);
    g_clear_error(&errand->error);
    g_free(errand);
}

static gboolean report_one(gpointer data)
{
    QcCrew *crew = data;
    Errand *errand = g_async_queue_pop(crew->finished);
    if (errand->job.done)
        errand->job.done(errand->job.owner, errand->job.data, errand->error);
    errand_free(errand);
    return G_SOURCE_REMOVE;
}

/* Brings the worker's station up to date with the crew's settings and user. */
static gboolean prepare(QcWorker *worker, GError **error)
{
    QcCrew *crew = worker->crew;
    g_mutex_lock(&crew->lock);
    g_autoptr(QcSettings) settings = qc_settings_ref(crew->settings);
    g_mutex_unlock(&crew->lock);
    if (!worker->station || qc_station_settings(worker->station) != settings) {
        g_clear_pointer(&worker->station, qc_station_free);
        worker->station = qc_station_open(settings, crew->db_path, error);
        if (!worker->station)
            return FALSE;
    }
    g_autoptr(QcStation) carrier = NULL;
    if (worker->leads && !crew->user && !(carrier = qc_station_reopen(worker->station, error)))
        return FALSE;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&crew->lock);
    if (carrier)
        crew->user = g_steal_pointer(&carrier);
    if (crew->user)
        qc_station_copy_user(worker->station, crew->user);
    return TRUE;
}

static void publish_user(QcWorker *worker)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->crew->lock);
    qc_station_copy_user(worker->crew->user, worker->station);
}

static gpointer serve(gpointer data)
{
    QcWorker *worker = data;
    Errand *errand;
    while ((errand = g_async_queue_pop(worker->waiting))->job.work) {
        if (prepare(worker, &errand->error)) {
            if (!errand->job.work(worker->station, errand->job.data, &errand->error))
                g_warn_if_fail(errand->error != NULL);
            if (worker->leads)
                publish_user(worker);
        }
        g_async_queue_push(worker->crew->finished, errand);
        g_idle_add_full(G_PRIORITY_DEFAULT, report_one, worker->crew, NULL);
    }
    errand_free(errand);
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

QcWorker *qc_worker_new(QcCrew *crew, gboolean leads)
{
    QcWorker *worker = g_new0(QcWorker, 1);
    worker->crew = crew;
    worker->leads = leads;
    worker->waiting = g_async_queue_new();
    worker->thread = g_thread_new("worker", serve, worker);
    g_ptr_array_add(crew->workers, worker);
    return worker;
}

void qc_worker_run(QcWorker *worker, QcJob job)
{
    Errand *errand = g_new0(Errand, 1);
    errand->job = job;
    if (job.owner)
        g_object_ref(job.owner);
    g_async_queue_push(worker->waiting, errand);
}

QcCrew *qc_crew_new(QcSettings *settings, const char *db_path)
{
    QcCrew *crew = g_new0(QcCrew, 1);
    g_mutex_init(&crew->lock);
    crew->settings = qc_settings_ref(settings);
    crew->db_path = g_strdup(db_path);
    crew->workers = g_ptr_array_new_with_free_func(worker_free);
    crew->finished = g_async_queue_new_full(errand_free);
    return crew;
}

void qc_crew_set_settings(QcCrew *crew, QcSettings *settings)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&crew->lock);
    qc_settings_unref(crew->settings);
    crew->settings = qc_settings_ref(settings);
}

void qc_crew_free(QcCrew *crew)
{
    g_ptr_array_unref(crew->workers);
    while (g_idle_remove_by_data(crew))
        continue;
    g_async_queue_unref(crew->finished);
    g_clear_pointer(&crew->user, qc_station_free);
    qc_settings_unref(crew->settings);
    g_mutex_clear(&crew->lock);
    g_free(crew->db_path);
    g_free(crew);
}
