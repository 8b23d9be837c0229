/* Between the files that make up a lot run. */
#pragma once

#include "station/inspection/socket_run.h"

/* The lot as a job left it. Of two, the one with the higher number was read later. */
typedef struct {
    QcLot *lot;
    guint number;
    gboolean first_test, first_check; /* what the job added to the lot's counts */
    const char *checked, *findings;   /* the serial and text of the cosmetic check that it stored */
} QcLotSnapshot;
/* On a worker. The lot is NULL if it cannot be read. */
QcLotSnapshot qc_lot_snapshot_take(QcStation *station, const char *lot_id);
/* Gets each snapshot before the socket's phase moves on, and may steal its lot. */
typedef void (*QcTakeSnapshot)(gpointer data, QcLotSnapshot *snapshot);

struct QcSocketRun {
    QcRunOptions options;
    QcSocketState state;
    QcWorker *worker;
    QcSocket *socket; /* the worker's alone */
    QcVirtualBench *virtual_bench;
    QcTakeSnapshot take_snapshot;
    char *module;
    GCancellable *stop;
    GAsyncQueue *answers; /* QcAnswer, to the testing thread */
    gboolean lid_pending, lid_was_open;
    gboolean lid_reading; /* closed; the worker's while a reading is pending */
};

QcSocketRun *qc_socket_run_new(guint number, const QcRunOptions *options,
                               QcTakeSnapshot take_snapshot);
void qc_socket_run_free(QcSocketRun *self);
/* Takes up a unit that was tested earlier and lacks its verdict or its cosmetic check. Takes
 * @record, which is NULL if it is not to be shown. */
void qc_socket_run_resume(QcSocketRun *self, const QcOrder *order, QcRecord *record);

void qc_socket_run_tell(QcSocketRun *self, QcRunEvent event, const char *text);
/* Enters a busy @phase, with the stop ready for use. */
void qc_socket_run_start(QcSocketRun *self, QcJob job, QcPhase phase);
void qc_socket_run_enter(QcSocketRun *self, QcPhase phase);
/* Clears all that the state holds about its unit, but for the order. */
void qc_socket_state_clear_unit(QcSocketState *state);
void qc_order_copy(QcOrder *to, const QcOrder *from);
void qc_order_clear(QcOrder *order);

/* Passes a running test's steps, power and questions to the socket's state. */
QcObserver qc_socket_run_observer(QcSocketRun *self);
