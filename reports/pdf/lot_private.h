/* What the lot report and the nonconformance report are made of. For reports/pdf/ only. */
#pragma once

#include "db/results/results.h"
#include "reports/pdf/page_parts.h"
#include "reports/stats/spc.h"
#include "tests_seq/profile/profile.h"

#define QC_MOST_PICTURES 60

typedef struct {
    QcDb *db;
    const QcLot *lot;
    GCancellable *stop;
    QcSpc *process;
    QcProfile *profile; /* NULL if this release cannot read it */

    /* QcTally, as first met: how many results name each. */
    GArray *operators, *stations, *conditions, *calibrations, *not_made;
    QcStamp earliest, latest; /* only their times are set */
    guint tests, retests, marginal;
    /* From a serial to the defects of its first cosmetic check; NULL if it passed. */
    GHashTable *cosmetics;
    GHashTable *tested; /* the serials with a first test verdict */
    /* The ids of failed first results, up to QC_MOST_PICTURES: tests, then cosmetic checks. */
    GPtrArray *failed;
    guint failures, failed_tests;
} QcLotReport;

/* Reads the lot's results once. Borrows its arguments. */
QcLotReport *qc_lot_report_new(QcDb *db, const QcLot *lot, GCancellable *stop, GError **error);
void qc_lot_report_free(QcLotReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLotReport, qc_lot_report_free)

/* The sections. */
void qc_lot_report_verdict(QcPages *pages, const QcLot *lot);
void qc_lot_report_identity(QcPages *pages, const QcLot *lot);
void qc_lot_report_plan(QcPages *pages, const QcLot *lot);
gboolean qc_lot_report_failed_units(QcPages *pages, const QcLotReport *report, GError **error)
    QC_MUST_CHECK;
void qc_lot_report_conditions(QcPages *pages, const QcLotReport *report);
gboolean qc_lot_report_unit_table(QcPages *pages, const QcLotReport *report, GError **error)
    QC_MUST_CHECK;
