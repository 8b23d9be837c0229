/* Inspecting a lot on all the sockets: what the lot needs next, from where, and which socket the
 * operator is at. Calls return at once, and are made on the thread that owns the worker pool. */
#pragma once

#include "station/inspection/lot_details.h"
#include "station/inspection/socket_run.h"

typedef struct {
    QcLotDetails *details; /* NULL while no lot is in hand */
    const QcLot *lot;      /* the same, as it stands now */
    QcSocketRun *sockets[QC_MAX_SOCKETS];
    guint socket_count;
    QcSocketRun *active; /* the one that keys and scans go to */
    char *serial;        /* scanned for the next unit, or NULL */
    /* The unit whose cosmetic check was stored last, or NULL; and its findings, "" for clean. */
    char *last_checked, *last_findings;
    char *recalled;      /* made a reject by an amended check, and not yet put aside; or NULL */
    guint training_load; /* an index into qc_training_loads */
    gboolean attended;   /* set it while a closing lid may start a test; the rest is read-only */
} QcLotRun;

/* What the lot needs beyond the units that are in the sockets. */
typedef struct {
    gboolean test, cosmetic;
    gboolean complete;      /* nor is a unit under way, unresolved or yet to be put aside */
    const QcPick *pick;     /* where to take the next unit from, or NULL */
    const char *unresolved; /* the unit to test again, once no other is needed; or NULL */
} QcNeed;

QcLotRun *qc_lot_run_new(const QcRunOptions *options);
/* Only after its worker pool has been freed. */
void qc_lot_run_free(QcLotRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLotRun, qc_lot_run_free)

/* These two take NULL for a run that has not been made yet. */
gboolean qc_lot_run_is_busy(const QcLotRun *run);
void qc_lot_run_stop(QcLotRun *run);

/* Refuses, with a notice, to change lot or recipe under a running test. */
gboolean qc_lot_run_take_lot(QcLotRun *run, QcLotDetails *details);
/* Reads the lot afresh on @worker, after a change from outside the run. */
void qc_lot_run_refresh(QcLotRun *run, QcWorker *worker);
void qc_lot_run_select(QcLotRun *run, QcSocketRun *socket);
void qc_lot_run_set_training_load(QcLotRun *run, guint load);
/* Call it often, where the station file lets a closing lid start a test. */
void qc_lot_run_poll_lids(QcLotRun *run);

/* The rest needs a lot in hand. */

QcNeed qc_lot_run_need(const QcLotRun *run);
gboolean qc_lot_run_is_testing(const QcLotRun *run, const char *serial);
/* For qc_socket_run_begin(): the next unit, with the checks that the lot needs. Borrows from @run.
 */
QcOrder qc_lot_run_next_order(const QcLotRun *run);
/* A scanned or typed serial; "" takes it back. */
void qc_lot_run_scan(QcLotRun *run, const char *serial);
/* Starts the next unit, or the golden unit where that is due, in the active socket. */
void qc_lot_run_begin(QcLotRun *run);
/* Stores the active socket's unit as clean. Where qc_lot_run_clean_starts_next(), the unit that was
 * scanned meanwhile starts as soon as that is on disk, so that a good unit takes one key. */
void qc_lot_run_pass_glass(QcLotRun *run);
gboolean qc_lot_run_clean_starts_next(const QcLotRun *run);
/* After qc_unit_amend_cosmetic() of @serial. @failure_id is the new check's, or NULL if it passed.
 */
void qc_lot_run_note_amendment(QcLotRun *run, const char *serial, const char *findings,
                               const char *failure_id);
/* The id of the failed test or check that is on show, for its unit's tag; or NULL. */
const char *qc_lot_run_failure(const QcLotRun *run);
/* The serial of the unit that must be put aside before the active socket goes on, or NULL. Until
 * then it takes no scan and starts no test. */
const char *qc_lot_run_reject(const QcLotRun *run);
void qc_lot_run_put_aside(QcLotRun *run);
/* Tests the active socket's unit once more; @confirmed as in QcRequest. */
void qc_lot_run_try_again(QcLotRun *run, gboolean confirmed);
/* After its serial was in doubt: goes on with it as a @new_unit, or else as the near match. */
void qc_lot_run_settle_doubt(QcLotRun *run, gboolean new_unit);
