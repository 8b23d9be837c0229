/* The lot in hand and the sockets that work on it: which one the operator is at, and what the lot
 * needs next. There is one, on the main thread. Signal: "changed". */
#pragma once

#include "ui/model/lot_details.h"
#include "ui/model/socket_model.h"

typedef struct {
    QcLotFile *file;  /* NULL while no lot is in hand */
    const QcLot *lot; /* the same, as it stands now */
    QcBay *bays[QC_MAX_SOCKETS];
    guint bay_count;
    QcBay *active;       /* the one that keys and scans go to */
    char *serial;        /* scanned for the next unit, or NULL */
    guint training_load; /* an index into qc_training_loads */
} QcFloorState;

/* What the lot needs beyond the units that are in the sockets. */
typedef struct {
    gboolean test, cosmetic;
    gboolean complete;  /* nothing is under way either */
    const QcPick *pick; /* where to take the next unit from, or NULL */
} QcNeed;

#define QC_TYPE_FLOOR (qc_floor_get_type())
G_DECLARE_FINAL_TYPE(QcFloor, qc_floor, QC, FLOOR, GObject)

/* Needs an open session. */
void qc_floor_start(void);
/* After qc_session_end(). Harmless if it never started. */
void qc_floor_end(void);
/* NULL before the start. */
QcFloor *qc_floor_get(void);
const QcFloorState *qc_floor_state(void);
gboolean qc_floor_is_busy(void);
QcNeed qc_floor_need(void);

/* Refuses, with a notice, to change lot or recipe under a running test. */
gboolean qc_floor_take_lot(QcLotFile *file);
/* A closing lid starts a test only while the operator is at the test screen. */
void qc_floor_set_attended(gboolean attended);
void qc_floor_select(QcBay *bay);
void qc_floor_set_training_load(guint load);

/* A scanned or typed serial; "" takes it back. */
void qc_floor_scan(const char *serial);
/* Starts the next unit, or the golden unit where that is due, in the active socket. */
void qc_floor_begin(void);
/* Tests the active socket's unit once more; @confirmed as in QcRequest. */
void qc_floor_try_again(gboolean confirmed);
void qc_floor_stop(void);
