/* Which socket, module and supply a set-up task is for. Signal: "changed". */
#pragma once

#include "station/inspection/socket_run.h"

#include <adwaita.h>

#define QC_TYPE_SUBJECT_BAR (qc_subject_bar_get_type())
G_DECLARE_FINAL_TYPE(QcSubjectBar, qc_subject_bar, QC, SUBJECT_BAR, AdwBin)

QcSocketRun *qc_subject_bar_socket(QcSubjectBar *self);
/* "" until the bar is first shown. */
const char *qc_subject_bar_module(QcSubjectBar *self);
QcSupply qc_subject_bar_supply(QcSubjectBar *self);
void qc_subject_bar_show_module_only(QcSubjectBar *self);
void qc_subject_bar_hide_supply(QcSubjectBar *self);
/* Lists the modules afresh, since @id may be new. */
void qc_subject_bar_select_module(QcSubjectBar *self, const char *id);

/* As qc_socket_run_lend(), with the request filled in for the subject. On the virtual bench, the
 * training panel's module is seated first. A busy socket gives a notice, frees the job and returns
 * FALSE. */
gboolean qc_subject_bar_run(QcSubjectBar *self, QcSocketWork work, QcJob job);
