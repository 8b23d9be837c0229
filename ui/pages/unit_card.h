/* One stored test or cosmetic check. */
#pragma once

#include <adwaita.h>

#define QC_TYPE_UNIT_CARD (qc_unit_card_get_type())
G_DECLARE_FINAL_TYPE(QcUnitCard, qc_unit_card, QC, UNIT_CARD, AdwBin)

/* Returns at once; the card fills when the result has been read. */
void qc_unit_card_load(QcUnitCard *self, const char *result_id);
/* NULL while nothing is on show. */
const char *qc_unit_card_serial(QcUnitCard *self);
void qc_unit_card_next_defect(QcUnitCard *self);
