/* The URL of an MES, and the members of the settings that derive from it. */
#pragma once

#include "reports/mes/mes_settings.h"

/* @settings must have no URL yet. Messages never quote @url, since a mistaken one may hold a
 * password. */
gboolean qc_mes_url_parse(QcMesSettings *settings, const char *url, GError **error) QC_MUST_CHECK;
void qc_mes_url_clear(QcMesSettings *settings);
/* Overwrites those of @to without freeing them. */
void qc_mes_url_copy(QcMesSettings *to, const QcMesSettings *from);
