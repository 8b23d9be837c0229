/* Delivery into a folder that the MES watches. */
#pragma once

#include "reports/mes/transport.h"

/* The name of a file in transit. It is the same at each attempt, so that a retry takes the place of
 * what a killed sender left. */
char *qc_mes_message_transit_name(const QcMesMessage *outgoing);
