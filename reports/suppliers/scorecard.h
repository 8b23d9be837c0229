/* How each supplier has done, by quarter. It counts closed incoming lots, in the quarter of their
 * closing. A resubmitted lot counts for nothing but its request for corrective action. */
#pragma once

#include "db/lots/nonconformance.h"
#include "reports/pdf/company.h"
#include "reports/stats/series.h"

/* Defective units of one class in the samples, and the 95 % Clopper-Pearson interval of their
 * share. The three figures are NAN where nothing was inspected. */
typedef struct {
    guint inspected, defectives;
    double ppm, low_ppm, high_ppm;
} QcDefectRate;

typedef struct {
    char quarter[16]; /* "2026 Q1"; "" for the whole period */
    guint lots, accepted;
    guint64 received; /* units */
    QcDefectRate rates[QC_GRADE_COUNT];
    GArray *defects;               /* QcTally, the most frequent first */
    QcInspectionSeverity severity; /* the strictest on which a lot was inspected */
    guint open_requests;           /* for those lots, and not closed by today */
    QcCaveats caveats;             /* of any of those lots */
} QcScore;

typedef struct {
    char *module;
    QcInspectionSeverity severities[QC_GRADE_COUNT]; /* today's */
} QcModuleStanding;

typedef struct {
    char *name; /* as its latest lot spells it; "" for none */
    QcScore *total;
    GPtrArray *quarters; /* QcScore, oldest first */
    GArray *modules;     /* QcModuleStanding */
    GPtrArray *requests; /* QcNcr that are not closed, newest first */
} QcSupplierScore;

/* NULL matches anything. */
typedef struct {
    gboolean simulated;
    const char *supplier;      /* whole, however it is spelt */
    const char *since, *until; /* YYYY-MM-DD, both included */
} QcScorecardFilter;

typedef struct {
    gboolean simulated;
    char *since, *until;
    GPtrArray *suppliers; /* QcSupplierScore, by name */
} QcScorecard;

/* What the station's rules say of suppliers. */
typedef struct {
    /* Equal for two names of one supplier. */
    char *(*identity)(gpointer data, const char *name);
    /* Today's severities for the supplier and module of @lot. */
    gboolean (*severities)(gpointer data, const QcLot *lot, QcInspectionSeverity *severities,
                           GError **error);
    gpointer data;
} QcSupplierRules;

/* Blocks. */
QcScorecard *qc_scorecard_load(QcDb *db, const QcScorecardFilter *filter,
                               const QcSupplierRules *rules, GError **error);
void qc_scorecard_free(QcScorecard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcScorecard, qc_scorecard_free)

/* Writes an object. */
void qc_scorecard_write_json(const QcScorecard *card, QcJson *json);
/* Each writes @path whole or not at all. */
gboolean qc_scorecard_write_pdf(const QcScorecard *card, const QcCompany *company, const char *path,
                                GError **error) QC_MUST_CHECK;
gboolean qc_scorecard_write_xlsx(const QcScorecard *card, const char *path, GError **error)
    QC_MUST_CHECK;

/* A score as a row of a table for people, translated. */
#define QC_SCORE_COLUMNS 7
const char *qc_score_heading(guint column);
GStrv qc_score_cells(const QcScore *score);
const char *qc_supplier_title(const QcSupplierScore *supplier);
