/* What this station tells the plant of itself at each sync. */
#pragma once

#include "db/plant/plant_state.h"
#include "station/station.h"

/* From the database alone: no hardware is opened. */
QcPlantStation *qc_plant_own_row(QcStation *station, GError **error);
