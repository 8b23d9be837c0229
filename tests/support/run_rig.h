/* A lot run on the virtual bench with no window, pressed as an operator would. */
#pragma once

#include "station/inspection/lot_run.h"

#define QC_RUN_RIG_MODULE "HG-7240HW04216P01"

typedef struct {
    QcStation *station;
    QcWorkerPool *pool;
    QcLotRun *run;
    char *notice; /* the last one */
} QcRunRig;

/* Opens the lot "L" of @size with the electrical sequence, and takes it up. */
QcRunRig *qc_run_rig_new(const char *station_text, guint size);
void qc_run_rig_free(QcRunRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcRunRig, qc_run_rig_free)

/* As when the program is started again, and the lot taken up. */
void qc_run_rig_restart(QcRunRig *rig);
/* Waits until no socket is busy. */
void qc_run_rig_settle(QcRunRig *rig);
/* Starts a unit in socket @number. @serial may be NULL; @fault is a training load's, or NULL. */
void qc_run_rig_start(QcRunRig *rig, guint number, const char *serial, const char *fault);
/* The same, and waits for the end. */
const QcSocketState *qc_run_rig_test(QcRunRig *rig, guint number, const char *serial,
                                     const char *fault);
/* Stores the cosmetic check of that socket's unit. @finding may be NULL. */
void qc_run_rig_check(QcRunRig *rig, guint number, const char *finding);
const QcSocketState *qc_run_rig_socket(const QcRunRig *rig, guint number);
