/* Checking the hub, for `verify` and `doctor`. Both block, and write nothing. */
#pragma once

#include "common/health.h"
#include "db/chain/verify.h"
#include "station/station.h"

/* qc_hub_verify() against the database at @db_path. NULL if the check cannot be made. */
QcVerification *qc_plant_verify_hub(const QcPlantSettings *settings, const char *db_path,
                                    GError **error);

/* @remedy is NULL if all is well. */
typedef void (*QcPlantFinding)(gpointer data, QcHealth health, const char *finding,
                               const char *remedy);
/* The link, the login, the schema, the grants and what waits. Finds nothing without a url. */
void qc_plant_check(QcStation *station, QcPlantFinding found, gpointer data);
