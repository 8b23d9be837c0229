/* The station file's [plant] section. */
#pragma once

#include <gio/gio.h>

#include "common/ini/ini.h"
#include "db/plant/pull_scope.h"
#include "reports/mes/mes_settings.h"

typedef struct {
    char *url;       /* NULL if there is no hub. It may hold a password, so never show it */
    char *shown_url; /* without one */
    QcSecretSource password;
    char *ca_file;
    gboolean allow_simulated;
    QcPullScope pull;
    double timeout_s;     /* the longest silence that is waited out */
    double interval_s;    /* between the app's syncs */
    double stale_after_s; /* without a level sync, the station's view is stale after this */
} QcPlantSettings;

/* Never NULL for a file without the section. */
QcPlantSettings *qc_plant_settings_read(QcIni *ini, GError **error);
/* A copy that leads to @url, unless that is NULL. The password of one hub is not shown to another.
 */
QcPlantSettings *qc_plant_settings_redirect(const QcPlantSettings *settings, const char *url,
                                            GError **error);
void qc_plant_settings_free(QcPlantSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPlantSettings, qc_plant_settings_free)

gboolean qc_plant_require_url(const QcPlantSettings *settings, GError **error) QC_MUST_CHECK;

typedef struct QcHub QcHub;
/* See db/plant/hub_link.h. */
QcHub *qc_plant_connect(const QcPlantSettings *settings, const char *session_name,
                        GCancellable *stop, GError **error);
