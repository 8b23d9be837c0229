/* Labels in the app: asking for one, the spooler, and the chip that shows what has not come out. */
#pragma once

#include "station/inspection/lot_run.h"

#include <adwaita.h>

/* For the window's bar; there is one. It runs the spooler once the session is open, and is hidden
 * while all is well. */
GtkWidget *qc_labels_chip_new(void);
/* Before the session ends. */
void qc_labels_end(void);

void qc_labels_print_lot(const QcLot *lot);
void qc_labels_print_result(const char *result_id);
/* The tag of the failed unit on show, or else the lot's label. */
void qc_labels_print_for_run(const QcLotRun *run);
