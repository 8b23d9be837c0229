/* The receiving desk: opening lots from labels and packing lists, and taking one back. */
#pragma once

#include "db/lots/lot.h"

/* @scan is a label, a lot's name, or NULL. Ends by showing the lot on the start page. */
void qc_form_open_lot(const char *scan);
void qc_form_correct_lot(const QcLot *lot);
void qc_form_cancel_lot(const QcLot *lot);
void qc_form_import(void);
