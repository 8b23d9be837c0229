/* One lot: its plan in plain words, its counts, its history, and what may be done to it. */
#pragma once

#include "station/inspection/lot_details.h"

#include <adwaita.h>

#define QC_TYPE_LOT_CARD (qc_lot_card_get_type())
G_DECLARE_FINAL_TYPE(QcLotCard, qc_lot_card, QC, LOT_CARD, AdwBin)

/* References @file. A @brief card has its menu, but no row of buttons. */
void qc_lot_card_show(QcLotCard *self, QcLotDetails *file, gboolean brief);
/* NULL before the first show. */
QcLotDetails *qc_lot_card_file(QcLotCard *self);
