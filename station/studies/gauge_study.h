/* Running a gauge study: every appraiser measures every part, several times over. Each trial is on
 * disk once it returns, so a study can be left and taken up at any point. */
#pragma once

#include "reports/studies/gauge_report.h"
#include "station/sockets/socket.h"

#define QC_GAUGE_MOST_PARTS 50
#define QC_GAUGE_MOST_APPRAISERS 10
#define QC_GAUGE_MOST_REPEATS 20

typedef struct {
    const char *name;
    const char *const *parts;
    const char *const *appraisers; /* operators' names, or sockets' numbers */
    gboolean by_socket;
    guint repeats;
} QcGaugeDesign;

/* Keeps the profile, sequence, bus and supply of @request for all trials. */
QcGaugeStudy *qc_gauge_study_start(QcStation *station, const QcGaugeDesign *design,
                                   const QcRequest *request, GError **error);
/* Stores a finished study of one measurement, all or nothing. @like gives its name, unit and
 * limits, @values are as for qc_gauge_analyse(), and @source names the file. */
QcGaugeStudy *qc_gauge_study_store(QcStation *station, const QcGaugeDesign *design,
                                   const char *source, gboolean simulated,
                                   const QcMeasurement *like, const double *values, GError **error);
QcGaugeStudy *qc_gauge_study_load(QcStation *station, const char *name, GError **error);
GStrv qc_gauge_study_names(QcStation *station, GError **error);

typedef struct {
    guint index; /* as in QcGaugeStudy */
    guint part, appraiser, repeat;
    guint socket; /* from 1; 0 where the study is of operators */
} QcGaugeTrial;

/* Round by round, each appraiser takes the parts in a fresh random order, so that drift is not
 * mistaken for a difference between parts. FALSE if there is no such trial. */
gboolean qc_gauge_study_next(const QcGaugeStudy *study, QcGaugeTrial *trial);
gboolean qc_gauge_study_previous(const QcGaugeStudy *study, QcGaugeTrial *trial);

/* Measures the part that is in @socket (the virtual bench seats it), stores the trial and brings
 * @study up to date. Measuring a trial again supersedes it; both are kept. A test without a verdict
 * or a reading is an error and stores nothing. */
gboolean qc_gauge_study_measure(QcStation *station, QcSocket *socket, QcGaugeStudy *study,
                                const QcGaugeTrial *trial, const QcObserver *observer,
                                GCancellable *stop, GError **error) QC_MUST_CHECK;
