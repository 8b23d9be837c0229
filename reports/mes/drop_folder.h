/* Delivery into a folder that the MES watches. */
#pragma once

#include "reports/mes/transport.h"

/* The file is synced under a hidden name and then renamed, so a reader never sees part of it. The
 * folder is never created: a missing one usually means a share that is not mounted. */
void qc_drop_folder_send(const char *folder, const QcMesMessage *outgoing, QcSendResult *result);
void qc_drop_folder_probe(const char *folder, QcSendResult *result);

/* The name of a file in transit. It is the same at each attempt, so that a retry takes the place of
 * what a killed sender left. */
char *qc_mes_message_transit_name(const QcMesMessage *outgoing);
