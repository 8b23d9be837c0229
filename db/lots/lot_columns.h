/* What a report must know of a whole lot before it writes the first unit. */
#pragma once

#include "db/lots/lot.h"

typedef struct {
    char *name;
    guint tests;
} QcSkippedCheck;

/* QcSkippedCheck, by name: the steps and measurements that tests with a verdict did not run. */
GPtrArray *qc_db_lot_skipped_checks(QcDb *db, const QcLot *lot, GError **error);

typedef struct {
    char *name, *unit;
    guint occurrence;     /* from 0: a sequence may take one measurement several times */
    double min, max;      /* where it was first seen; NAN for none */
    gboolean limits_vary; /* from test to test, as with two supply modes in one lot */
} QcMeasurementColumn;

/* QcMeasurementColumn, in the order of first appearance. */
GPtrArray *qc_db_lot_measurement_columns(QcDb *db, const QcLot *lot, GError **error);

/* Finds the columns of one test's measurements, taken in order. */
typedef struct {
    const GPtrArray *columns;
    GByteArray *taken;
    guint next; /* the first free column */
} QcColumnFinder;

void qc_column_finder_next_test(QcColumnFinder *finder);
/* The index of the first free column of that name and unit, or -1. */
int qc_column_finder_take(QcColumnFinder *finder, const char *name, const char *unit);
void qc_column_finder_clear(QcColumnFinder *finder);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcColumnFinder, qc_column_finder_clear)
