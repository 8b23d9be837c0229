/* Tests units of one lot on several sockets at once, each on a thread and a connection of its own.
 */
#pragma once

#include "station/cli/request_flags.h"

typedef struct {
    char *serial; /* NULL: the lot's next number */
    gboolean confirmed;
    /* Virtual bench only. */
    guint32 seed;
    GStrv faults;
    /* Filled by the pool: the stored record, or why there is none. */
    guint socket;
    QcRecord *record;
    GError *error;
} QcUnitJob;

void qc_unit_job_free(QcUnitJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcUnitJob, qc_unit_job_free)

typedef struct QcPool QcPool;

/* Borrows @lot and @request, whose serial and observer are not used. */
QcPool *qc_pool_new(QcStation *station, const char *lot, const QcRequest *request,
                    gboolean real_time, GError **error);
/* Waits for the tests under way. */
void qc_pool_free(QcPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPool, qc_pool_free)

/* A socket is busy from the start of a job until that job has been taken back. */
gboolean qc_pool_is_busy(const QcPool *pool, guint socket);
/* The first idle socket, or 0. */
guint qc_pool_idle_socket(const QcPool *pool);
guint qc_pool_busy_count(const QcPool *pool);
/* Takes @job over. @socket must be idle. */
void qc_pool_start(QcPool *pool, guint socket, QcUnitJob *job);
/* A finished job, or NULL after @timeout_us. */
QcUnitJob *qc_pool_take(QcPool *pool, guint64 timeout_us);
