/* Ways of opening a lot that would escape a rejection or a strict severity. */
#pragma once

#include "station/lots/lots.h"

/* Refuses @lot, which is not yet stored, if it is such a way and no supervisor opens it. */
gboolean qc_switching_check_opening(QcStation *station, const QcLot *lot, GError **error)
    QC_MUST_CHECK;
