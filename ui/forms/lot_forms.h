/* What can be done to a lot. Each asks for what it needs, and the station decides. None keeps its
 * arguments. */
#pragma once

#include "station/inspection/lot_details.h"

/* These two end by showing the new lot on the start page. */
void qc_form_resubmit(const QcLot *lot);
void qc_form_outgoing_sample(const QcLot *lot);

void qc_form_pause(const QcLot *lot);
void qc_form_resume(const QcLot *lot);
void qc_form_close(const QcLot *lot);
void qc_form_decide(const QcLot *lot);
void qc_form_room(const QcLot *lot);
/* A supervisor's order that changes the severity of the lot's supplier and module. */
void qc_form_switch(const QcLot *lot, QcInspectionSeverity to);
void qc_form_pick_list(const QcLotDetails *file);
void qc_form_export(const QcLot *lot);

/* The folder that reports were last saved to. */
char *qc_report_folder(void);
