/* CFX's ValidateUnitsRequest, sent straight to the listener of the peer that the address names. */
#pragma once

#include "reports/mes/unit_check.h"

/* As qc_mes_ask_unit(). Each question has a connection of its own. */
void qc_amqp_ask_unit(const QcMesSettings *check, const QcUnitQuestion *question,
                      GCancellable *stop, QcUnitAnswer *answer);
