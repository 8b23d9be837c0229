/* What the parts of the lot report share. For reports/pdf*.c only. */
#pragma once

#include "db/results/results.h"
#include "reports/pdf/page_parts.h"
#include "reports/stats/spc.h"

#define QC_MOST_PICTURES 60

typedef struct {
    QcDb *db;
    const QcLot *lot;
    GCancellable *stop;
    QcSpc *process;

    /* QcTally, as first met: how many results name each. */
    GArray *operators, *stations, *conditions, *calibrations, *not_made;
    QcStamp earliest, latest; /* only their times are set */
    guint tests, retests, marginal;
    GHashTable
        *cosmetics;      /* serial -> the defects of its first cosmetic check; NULL if it passed */
    GHashTable *tested;  /* the serials with a first test verdict */
    GPtrArray *pictured; /* ids of the first failed tests, up to QC_MOST_PICTURES */
    guint failed_tests;
} QcLotReport;

void qc_lot_report_cover(QcPages *pages, const QcLotReport *report);
gboolean qc_lot_report_failed_units(QcPages *pages, const QcLotReport *report, GError **error)
    QC_MUST_CHECK;
gboolean qc_lot_report_unit_table(QcPages *pages, const QcLotReport *report, GError **error)
    QC_MUST_CHECK;
