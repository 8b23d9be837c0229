/* Endurance runs: a test before, a timed exposure, a timed recovery and a test afterwards. All is
 * logged as it happens, so a run survives a restart: it goes on from its last reading. Powered
 * time counts only while the station holds the picture; unpowered time and recovery go by the
 * calendar, whether the program runs or not. */
#pragma once

#include "reports/studies/endurance_report.h"
#include "station/sockets/socket.h"

/* One of the tests of data/endurance/tests.ini. */
gboolean qc_endurance_test_find(const char *name, const char *module, QcEnduranceTest *test,
                                GError **error) QC_MUST_CHECK;

/* Where a part of a run takes place, and who watches. */
typedef struct {
    QcStation *station;
    QcSocket *socket;
    GCancellable *stop;        /* may be NULL */
    QcObserver observer;       /* for the tests before and afterwards */
    const char *const *faults; /* virtual bench: of the unit or station during this call; or NULL */
    /* Called now and then while time passes; must not block. May be NULL. */
    void (*progress)(gpointer data, double done_s, double total_s);
    gpointer data;
} QcEnduranceBench;

typedef struct {
    const char *name, *test;
    double duration_s; /* 0: the datasheet's */
    double
        interval_s; /* between readings; 0: a 20th of the run, at most an hour (virtual: a day) */
    guint32 seed;   /* virtual bench: which unit */
} QcEndurancePlan;

/* Tests the seated module and opens the run. Refuses a module that fails. */
gboolean qc_endurance_start(const QcEnduranceBench *bench, const QcEndurancePlan *plan,
                            const QcRequest *request, GError **error) QC_MUST_CHECK;
/* With the module in the chamber: blocks until the time is served. After an error or a stop, call
 * it again. */
gboolean qc_endurance_expose(const QcEnduranceBench *bench, const char *name, GError **error)
    QC_MUST_CHECK;
/* With the module back in the room: starts the recovery unless it runs already, and blocks until it
 * is over. Before the time is served it takes @early_reason, and a supervisor. */
gboolean qc_endurance_recover(const QcEnduranceBench *bench, const char *name,
                              const char *early_reason, GError **error) QC_MUST_CHECK;
/* Tests the seated module and closes the run; refused until it has recovered. @confirmed is as in
 * QcRequest. A test without a verdict is an error and can be made again. */
gboolean qc_endurance_finish(const QcEnduranceBench *bench, const char *name, gboolean confirmed,
                             GError **error) QC_MUST_CHECK;

QcEnduranceRun *qc_endurance_load(QcStation *station, const char *name, GError **error);
GStrv qc_endurance_names(QcStation *station, GError **error);
