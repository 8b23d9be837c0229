/* A gauge study's readings, and its report. */
#pragma once

#include "common/error.h"
#include "db/chain/stamp.h"
#include "reports/stats/gauge_anova.h"
#include "reports/text/names.h"

typedef struct {
    char *name, *step, *unit;
    double min, max;
    double *values; /* as for qc_gauge_analyse(); NAN where there is no reading */
    QcWords title;
    gboolean complete;
    QcGauge gauge; /* if complete */
} QcGaugeMeasurement;

typedef struct {
    char *id, *name;
    char *module, *source; /* measured here, or read from a file; the other is NULL */
    gboolean simulated;
    gboolean by_socket; /* the appraisers are sockets, not operators */
    QcStamp started;
    GStrv parts, appraisers;
    guint part_count, appraiser_count, repeats;
    guint trial_count, done_count;
    gboolean *done;          /* by trial, numbered like a measurement's values */
    GPtrArray *measurements; /* QcGaugeMeasurement */
} QcGaugeStudy;

/* Takes the two lists. The caller fills in the names. */
QcGaugeStudy *qc_gauge_study_new(GStrv parts, GStrv appraisers, guint repeats);
/* Replaces what @trial held. */
void qc_gauge_study_set_trial(QcGaugeStudy *study, guint trial, const QcRecord *record);
/* Call after the last trial is set. */
void qc_gauge_study_analyse(QcGaugeStudy *study);
void qc_gauge_study_free(QcGaugeStudy *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcGaugeStudy, qc_gauge_study_free)

/* That of the worst measurement with a limit, or of the worst of all where none has one. A
 * measurement that lacks readings is undecided. */
QcGaugeVerdict qc_gauge_study_verdict(const QcGaugeStudy *study);

/* Writes members into an object that the caller has opened. */
void qc_gauge_study_write_json(const QcGaugeStudy *study, QcJson *json);
/* For a study with every trial done. */
gboolean qc_gauge_study_write_pdf(const QcGaugeStudy *study, const char *path, GError **error)
    QC_MUST_CHECK;
