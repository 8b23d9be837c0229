/* Threads for work on hardware and disk. Each has a database connection of its own and does its
 * jobs in order. One thread owns a pool: it makes all these calls, and gets each job's report. */
#pragma once

#include "station/station.h"

/* What the workers share: the settings, the database's path and who is signed in. */
typedef struct QcWorkerPool QcWorkerPool;
typedef struct QcWorker QcWorker;

/* Runs on the worker's thread. */
typedef gboolean (*QcWork)(QcStation *station, gpointer data, GError **error);
/* Runs on the owning thread. @error is NULL if the work succeeded. */
typedef void (*QcDone)(gpointer owner, gpointer data, const GError *error);

typedef struct {
    QcWork work;
    QcDone done;    /* may be NULL */
    gpointer owner; /* a GObject that is kept alive for @done, or NULL */
    gpointer data;
    GDestroyNotify free_data; /* may be NULL */
} QcJob;

/* For the main thread: reports come through its main loop. */
QcWorkerPool *qc_worker_pool_new(QcSettings *settings, const char *db_path);
/* With the settings, database and user of @station. Reports come through qc_worker_pool_report().
 */
QcWorkerPool *qc_worker_pool_new_for(const QcStation *station, GError **error);
/* Delivers the next report. FALSE if none came within @timeout_us. */
gboolean qc_worker_pool_report(QcWorkerPool *pool, guint64 timeout_us);
/* Borrowed. */
QcSettings *qc_worker_pool_settings(const QcWorkerPool *pool);
/* Each worker takes them up before its next job. */
void qc_worker_pool_set_settings(QcWorkerPool *pool, QcSettings *settings);
/* Waits for the jobs in hand and ends every worker. No further done() is called. */
void qc_worker_pool_free(QcWorkerPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcWorkerPool, qc_worker_pool_free)

/* Belongs to the pool. Whoever is signed in on the one worker that @leads is signed in on all. */
QcWorker *qc_worker_new(QcWorkerPool *pool, gboolean leads);
void qc_worker_run(QcWorker *worker, QcJob job);
/* From any thread: reports @job without working on it, in order with the other reports. */
void qc_worker_pool_post(QcWorkerPool *pool, QcJob job);
