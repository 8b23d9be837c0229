/* The threads that keep hardware and disk away from the window. Each has a database connection of
 * its own and does its jobs in order. Call all of this on the main thread. */
#pragma once

#include "station/station.h"

/* What the workers share: the settings, the database's path and who is signed in. */
typedef struct QcWorkerPool QcWorkerPool;
typedef struct QcWorker QcWorker;

/* Runs on the worker's thread and touches no widget. */
typedef gboolean (*QcWork)(QcStation *station, gpointer data, GError **error);
/* Runs on the main thread. @error is NULL if the work succeeded. */
typedef void (*QcDone)(gpointer owner, gpointer data, const GError *error);

typedef struct {
    QcWork work;
    QcDone done;    /* may be NULL */
    gpointer owner; /* a GObject that is kept alive for @done, or NULL */
    gpointer data;
    GDestroyNotify free_data; /* may be NULL */
} QcJob;

QcWorkerPool *qc_worker_pool_new(QcSettings *settings, const char *db_path);
/* Each worker takes them up before its next job. */
void qc_worker_pool_set_settings(QcWorkerPool *pool, QcSettings *settings);
/* Waits for the jobs in hand and ends every worker. No further done() is called. */
void qc_worker_pool_free(QcWorkerPool *pool);

/* Belongs to the pool. Whoever is signed in on the one worker that @leads is signed in on all. */
QcWorker *qc_worker_new(QcWorkerPool *pool, gboolean leads);
void qc_worker_run(QcWorker *worker, QcJob job);
