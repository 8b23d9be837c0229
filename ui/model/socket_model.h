/* One socket as the operator meets it: its worker, and where its unit stands. Main thread.
 *
 * Signals: "changed"; "finished" when a test has ended, with or without a verdict; "lid-closed". */
#pragma once

#include "station/lots/lot_units.h"
#include "ui/model/recipe.h"
#include "ui/model/training.h"
#include "ui/model/worker.h"

typedef enum {
    QC_PHASE_READY, /* for the next unit; the last one's record may still be on show */
    QC_PHASE_TESTING,
    QC_PHASE_ASKING,   /* testing, and waiting for the operator's judgement */
    QC_PHASE_REPEAT,   /* the serial has a result already: go on? */
    QC_PHASE_COSMETIC, /* waiting for the cosmetic check */
    QC_PHASE_STORING,
    QC_PHASE_FAULT,   /* the unit got no verdict, and waits for another try */
    QC_PHASE_SERVICE, /* lent to the set-up pages */
} QcPhase;

/* What to do with a unit. */
typedef struct {
    char *lot_id;
    char *serial; /* NULL: the station numbers it */
    QcRecipe *recipe;
    QcTrainingUnit training;
    gboolean test, cosmetic; /* which of them the lot still needs */
    gboolean golden;         /* it is the golden unit's check */
    gboolean again;          /* the operator has agreed to a repeat */
    gboolean confirmed;      /* as in QcRequest */
} QcOrder;

typedef struct {
    guint number;
    QcPhase phase;
    QcOrder order;
    QcUnitStatus status; /* of the order's serial, before this test */
    gboolean powered, stopping;
    guint step;
    QcRecord *record;     /* so far, or the last; NULL if there is none */
    gboolean judged;      /* the record is final and on disk */
    char *refusal;        /* QC_PHASE_FAULT without a record */
    gboolean turned_away; /* the refusal is by a rule, not a fault of the station */
    gboolean put_away;    /* its cosmetic check has just been stored */
    QcRecord *minor;      /* the unit's cosmetic check, if it found a defect */
    char *golden_problem; /* why the golden unit must be checked first, or NULL */
    guint insertions;     /* since the last service */
    gboolean service_due;
    /* QC_PHASE_ASKING: a pattern to judge, or the unit of a number to type. */
    char *question, *question_unit;
    QcImage *pattern;
    guint patterns_shown; /* in this test, with the one in hand */
} QcSocketModelState;

/* The lot as a job left it. Of two, the one with the higher serial number was read later. */
typedef struct {
    QcLot *lot;
    guint number;
} QcLotSnapshot;
/* On a worker. The lot is NULL if it cannot be read. */
QcLotSnapshot qc_lot_snapshot_take(QcStation *station, const char *lot_id);

#define QC_TYPE_SOCKET_MODEL (qc_socket_model_get_type())
G_DECLARE_FINAL_TYPE(QcSocketModel, qc_socket_model, QC, SOCKET_MODEL, GObject)

/* Takes the fixture and makes it safe. @take_lot gets each snapshot before the phase moves on, and
 * may steal its lot. Release the socket only after the session has ended. */
QcSocketModel *qc_socket_model_new(guint number, void (*take_lot)(QcLotSnapshot *snapshot));
const QcSocketModelState *qc_socket_model_state(QcSocketModel *self);
/* A job is at work on it. */
gboolean qc_socket_model_is_busy(QcSocketModel *self);

/* Forgets its unit, and finds out whether it may test @module (NULL: no lot is in hand). */
void qc_socket_model_reset(QcSocketModel *self, const char *module);
void qc_socket_model_review(QcSocketModel *self);
/* Copies @order, which may be the socket's own. */
void qc_socket_model_begin(QcSocketModel *self, const QcOrder *order);
/* Takes up a unit that was tested earlier and lacks its cosmetic check. Takes @record. */
void qc_socket_model_resume(QcSocketModel *self, const QcOrder *order, QcRecord *record);
void qc_socket_model_decline_repeat(QcSocketModel *self);
void qc_socket_model_answer(QcSocketModel *self, QcAnswer answer);
/* @findings NULL: clean. */
void qc_socket_model_store_cosmetic(QcSocketModel *self, const char *const *findings);
/* Powers down in order. Harmless when nothing runs. */
void qc_socket_model_stop(QcSocketModel *self);
/* Reads the lid switch once, unless the socket is busy. */
void qc_socket_model_poll_lid(QcSocketModel *self);
/* What the last such reading found. */
gboolean qc_socket_model_saw_lid_open(QcSocketModel *self);
/* The virtual bench, or NULL. */
QcVirtualBench *qc_socket_model_virtual_bench(QcSocketModel *self);

/* Lends the socket to @work. @request has the stop and the observer set, and nothing else. */
typedef gboolean (*QcSocketModelWork)(QcStation *station, QcSocket *socket,
                                      const QcRequest *request, gpointer data, GError **error);
/* As qc_worker_run(), but for job.work. The socket must not be busy. */
void qc_socket_model_lend(QcSocketModel *self, QcSocketModelWork work, QcJob job);
