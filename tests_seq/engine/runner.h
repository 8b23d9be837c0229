/* Runs a request on a fixture. Whatever ends the work, power-down runs once and in order. */
#pragma once

#include "fixtures/fixture.h"
#include "fixtures/lab/colorimeter.h"
#include "tests_seq/engine/request.h"
#include "tests_seq/optics/capture/live.h"

/* All borrowed. */
typedef struct {
    QcFixture *fixture;
    QcCamera *camera; /* NULL if there is none */
    const QcCameraCalibration *calibration;
    /* The fixture's own Stop, beside the request's. May be NULL. */
    gboolean (*stop_pressed)(gpointer data);
    gpointer data;
    double guard_band;
    const double *meter_gains;  /* by QcMeterId; may be NULL */
    QcColorimeter *colorimeter; /* NULL if there is none */
    gboolean cleaned; /* the unit's last test ended by asking for its glass to be cleaned */
} QcRig;

/* Refuses a bus that the module or the bench lacks, and a voltage past an absolute maximum. */
gboolean qc_request_check(const QcRequest *request, const QcWiring *wiring, GError **error)
    QC_MUST_CHECK;
/* A record of @request with nothing measured yet. */
QcRecord *qc_request_new_record(const QcRequest *request);

/* These take a request that passed qc_request_check(). */

/* Fills @record, verdict included. */
void qc_run_sequence(const QcRig *rig, const QcRequest *request, QcRecord *record);

typedef gboolean (*QcLitWork)(gpointer data, const QcLiveHost *host, QcCamera *camera,
                              gint64 scan_ns, GError **error);
gboolean qc_run_with_lit_module(const QcRig *rig, const QcRequest *request, QcLitWork work,
                                gpointer data, GError **error) QC_MUST_CHECK;
gboolean qc_run_soak(const QcRig *rig, const QcRequest *request, const QcSoak *soak, GError **error)
    QC_MUST_CHECK;
