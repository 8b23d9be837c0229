/* An endurance run on disk: a first document, then one for each thing that happens. For
 * station/endurance*.c only. */
#pragma once

#include "station/studies/endurance.h"

#define QC_ENDURANCE_HEAD "endurance_run"
#define QC_ENDURANCE_NOUN "endurance run"

typedef enum {
    QC_LOG_EXPOSING,
    QC_LOG_SAMPLE,
    QC_LOG_INTERRUPTED,
    QC_LOG_EXPOSED,
    QC_LOG_RECOVERING,
    QC_LOG_RECOVERED,
    QC_LOG_FINISHED,
    QC_LOG_KIND_COUNT,
} QcLogKind;

typedef struct {
    QcLogKind kind;
    double clock_s;         /* the run's clock */
    QcSoakSample sample;    /* a sample's readings; the exposure so far for every kind */
    const char *reason;     /* or NULL */
    const QcRecord *record; /* finished */
} QcLogEntry;

gboolean qc_endurance_log_open(const QcEnduranceBench *bench, const QcEndurancePlan *plan,
                               const QcEnduranceTest *test, const QcRequest *request,
                               const QcRecord *before, GError **error) QC_MUST_CHECK;
gboolean qc_endurance_log_add(QcStation *station, const QcEnduranceRun *run,
                              const QcLogEntry *entry, GError **error) QC_MUST_CHECK;
