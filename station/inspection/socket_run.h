/* One socket of a lot run: its worker, and where its unit stands. Calls return at once, and are
 * made on the thread that owns the worker pool. */
#pragma once

#include "station/inspection/training.h"
#include "station/lots/lot_units.h"
#include "station/recipes/recipe.h"
#include "station/worker.h"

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
    const char *reason; /* as in QcUnitEntry; it must outlive the run */
    /* Virtual bench: unit @seed with @faults if those are given, else the training unit. */
    QcTrainingUnit training;
    guint32 seed;
    GStrv faults;
    gboolean test, cosmetic; /* which of them the lot still needs */
    gboolean golden;         /* it is the golden unit's check */
    gboolean again;          /* the operator has agreed to a repeat */
    gboolean new_unit;       /* as in QcUnitEntry */
    gboolean confirmed;      /* as in QcRequest */
} QcOrder;

typedef struct {
    guint number;
    QcPhase phase;
    QcOrder order;
    QcUnitStatus status; /* of the order's serial, before this test */
    gboolean powered, stopping;
    gboolean asking_mes; /* QC_PHASE_TESTING: the route check comes first, and nothing has begun */
    guint step;
    QcRecord *record;     /* so far, or the last; NULL if there is none */
    gboolean judged;      /* the record is final and on disk */
    GError *refusal;      /* QC_PHASE_FAULT without a record */
    gboolean turned_away; /* the refusal is by a rule, not a fault of the station */
    gboolean put_away;    /* its cosmetic check has just been stored */
    gboolean put_aside;   /* the operator has said that this reject is out of the way */
    QcRecord *minor;      /* the unit's cosmetic check, if it found a defect */
    char *golden_problem; /* why the golden unit must be checked first, or NULL */
    guint insertions;     /* since the last service */
    gboolean service_due;
    gint64 offline_until_us; /* the end of the permit to work offline, or 0 */
    /* QC_PHASE_ASKING: a pattern to judge, or the unit of a number to type. */
    char *question, *question_unit;
    QcImage *pattern;
    guint patterns_shown; /* in this test, with the one in hand */
} QcSocketState;

typedef struct QcSocketRun QcSocketRun;

typedef enum {
    QC_RUN_CHANGED,
    QC_RUN_FINISHED, /* a test has ended, with or without a verdict, or a check found a defect */
    QC_RUN_STORED,   /* what is on disk may have changed */
    QC_RUN_LID_CLOSED,
    QC_RUN_NOTICE, /* the text is a sentence for the operator */
} QcRunEvent;

/* @socket is NULL where the event is about the lot. */
typedef void (*QcRunListener)(gpointer data, QcRunEvent event, QcSocketRun *socket,
                              const char *text);

typedef struct {
    QcWorkerPool *pool;
    /* An operator is at it: tests report their progress and may ask, sockets are made safe at once,
     * and units that lack their cosmetic check come back. */
    gboolean interactive;
    gboolean real_time; /* as for qc_socket_new() */
    GCancellable *stop; /* stops every socket for good; NULL if each is stopped by itself */
    QcRunListener listener;
    gpointer data;
} QcRunOptions;

const QcSocketState *qc_socket_run_state(QcSocketRun *self);
/* A job is at work on it. */
gboolean qc_socket_run_is_busy(QcSocketRun *self);

/* Its unit has failed a test or a check, and the operator has yet to put it aside. */
gboolean qc_socket_run_holds_reject(QcSocketRun *self);

/* Forgets its unit, and finds out whether it may test @module (NULL: no lot is in hand). */
void qc_socket_run_reset(QcSocketRun *self, const char *module);
void qc_socket_run_review(QcSocketRun *self);
/* Copies @order, which may be the socket's own. */
void qc_socket_run_begin(QcSocketRun *self, const QcOrder *order);
void qc_socket_run_decline_repeat(QcSocketRun *self);
void qc_socket_run_answer(QcSocketRun *self, QcAnswer answer);
/* @findings NULL: clean. */
void qc_socket_run_store_cosmetic(QcSocketRun *self, const char *const *findings);
/* Powers down in order. Harmless when nothing runs. */
void qc_socket_run_stop(QcSocketRun *self);
/* Reads the lid switch once, unless the socket is busy. */
void qc_socket_run_poll_lid(QcSocketRun *self);
/* What the last such reading found. */
gboolean qc_socket_run_saw_lid_open(QcSocketRun *self);
/* The virtual bench, or NULL. */
QcVirtualBench *qc_socket_run_virtual_bench(QcSocketRun *self);

/* Lends the socket to @work. @request has the stop and the observer set, and nothing else. */
typedef gboolean (*QcSocketWork)(QcStation *station, QcSocket *socket, const QcRequest *request,
                                 gpointer data, GError **error);
/* As qc_worker_run(), but for job.work. The socket must not be busy. */
void qc_socket_run_lend(QcSocketRun *self, QcSocketWork work, QcJob job);
