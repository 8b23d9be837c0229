/* The [lots] section of the station file. */
#pragma once

#include "common/ini.h"

typedef struct QcLotPolicy QcLotPolicy;

QcLotPolicy *qc_lot_policy_read(QcIni *ini, GError **error);
void qc_lot_policy_free(QcLotPolicy *settings);
