/* A station with made-up results, for the tests of lots and of the database. Each function asserts
 * that it succeeded. */
#pragma once

#include "station/lots/lot_units.h"

#define QC_RIG_MODULE "UT-0206-P05"

/* @text is a station file. */
QcStation *qc_rig_station_at(const char *db_path, const char *text);
/* The same with @db_name in the test's folder. */
QcStation *qc_rig_station(const char *db_name, const char *settings);

/* A simulated record as full as the default sequence's, with a small attachment. */
QcRecord *qc_rig_record(const char *serial, QcVerdict verdict);

/* Of the supplier "S". */
void qc_rig_open(QcStation *station, const char *name, guint size, QcLotMode mode);
/* Returns the result's id, which holds until the thread's next call. */
const char *qc_rig_test(QcStation *station, const char *lot, const char *serial, QcVerdict verdict);
/* @finding may be NULL. */
void qc_rig_look(QcStation *station, const char *lot, const char *serial, const char *finding);
/* Completes both samples with that many defectives in each, and closes the lot. */
QcLotState qc_rig_finish(QcStation *station, const char *name, guint majors, guint minors);
QcLot *qc_rig_lot(QcStation *station, const char *name);

/* What `verify` finds, or NULL. */
char *qc_rig_problem(QcDb *db);
void qc_rig_assert_sound(QcStation *station);

/* Asserts that @call fails with that code of QC_ERROR. It must pass `&error`. */
#define qc_assert_fails(call, code)                                                                \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autoptr(GError) error = NULL;                                                            \
        g_assert_false(call);                                                                      \
        g_assert_error(error, QC_ERROR, code);                                                     \
    }                                                                                              \
    G_STMT_END

#define qc_assert_works(call)                                                                      \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autoptr(GError) error = NULL;                                                            \
        gboolean worked = !!(call);                                                                \
        g_assert_no_error(error);                                                                  \
        g_assert_true(worked);                                                                     \
    }                                                                                              \
    G_STMT_END
