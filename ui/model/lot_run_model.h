/* The app's one lot run, with its sounds, on the main thread. Signal: "changed". */
#pragma once

#include "station/inspection/lot_run.h"

#define QC_TYPE_LOT_RUN_MODEL (qc_lot_run_model_get_type())
G_DECLARE_FINAL_TYPE(QcLotRunModel, qc_lot_run_model, QC, LOT_RUN_MODEL, GObject)

/* Needs an open session. */
void qc_lot_run_model_start(void);
/* After qc_session_end(). Harmless if it never started. */
void qc_lot_run_model_end(void);
/* Both are NULL before the start. */
QcLotRunModel *qc_lot_run_model_get(void);
QcLotRun *qc_app_run(void);
