/* The [mes] section of the station file. */
#pragma once

#include "common/ini.h"

typedef struct QcMesSettings QcMesSettings;

QcMesSettings *qc_mes_settings_read(QcIni *ini, GError **error);
void qc_mes_settings_free(QcMesSettings *settings);
