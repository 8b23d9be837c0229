/* The lot in hand and the sockets that work on it: which one the operator is at, and what the lot
 * needs next. There is one, on the main thread. Signal: "changed". */
#pragma once

#include "ui/model/lot_details.h"
#include "ui/model/socket_model.h"

typedef struct {
    QcLotDetails *file; /* NULL while no lot is in hand */
    const QcLot *lot;   /* the same, as it stands now */
    QcSocketModel *sockets[QC_MAX_SOCKETS];
    guint socket_count;
    QcSocketModel *active; /* the one that keys and scans go to */
    char *serial;          /* scanned for the next unit, or NULL */
    guint training_load;   /* an index into qc_training_loads */
} QcLotRunModelState;

/* What the lot needs beyond the units that are in the sockets. */
typedef struct {
    gboolean test, cosmetic;
    gboolean complete;  /* nothing is under way either */
    const QcPick *pick; /* where to take the next unit from, or NULL */
} QcNeed;

#define QC_TYPE_LOT_RUN_MODEL (qc_lot_run_model_get_type())
G_DECLARE_FINAL_TYPE(QcLotRunModel, qc_lot_run_model, QC, LOT_RUN_MODEL, GObject)

/* Needs an open session. */
void qc_lot_run_model_start(void);
/* After qc_session_end(). Harmless if it never started. */
void qc_lot_run_model_end(void);
/* NULL before the start. */
QcLotRunModel *qc_lot_run_model_get(void);
const QcLotRunModelState *qc_lot_run_model_state(void);
gboolean qc_lot_run_model_is_busy(void);
QcNeed qc_lot_run_model_need(void);

/* Refuses, with a notice, to change lot or recipe under a running test. */
gboolean qc_lot_run_model_take_lot(QcLotDetails *file);
/* A closing lid starts a test only while the operator is at the test screen. */
void qc_lot_run_model_set_attended(gboolean attended);
void qc_lot_run_model_select(QcSocketModel *socket);
void qc_lot_run_model_set_training_load(guint load);

/* A scanned or typed serial; "" takes it back. */
void qc_lot_run_model_scan(const char *serial);
/* Starts the next unit, or the golden unit where that is due, in the active socket. */
void qc_lot_run_model_begin(void);
/* Tests the active socket's unit once more; @confirmed as in QcRequest. */
void qc_lot_run_model_try_again(gboolean confirmed);
void qc_lot_run_model_stop(void);
