/* One stored result as a CFX TestedUnit or InspectedUnit. */
#pragma once

#include "db/results/results.h"

/* Writes the member TestedUnits or InspectedUnits. */
void qc_cfx_write_unit(QcJson *json, const QcStoredRecord *result, const QcLot *lot);
