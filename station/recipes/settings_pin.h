/* The settings of the station file that decide verdicts, or where they go: [lots], [rails],
 * [meters], [trust], and the addresses of the MES and the plant. They are pinned in the database
 * from when its first account is made. A merge never changes the pin. */
#pragma once

#include "station/recipes/departures.h"
#include "station/station.h"

/* QcDifference between the pin and the settings in use; none while nothing is pinned. */
GArray *qc_settings_differences(QcStation *station, GError **error);
/* FALSE also if that cannot be read. */
gboolean qc_settings_mes_is_pinned(QcStation *station);
/* Pins the settings in use. Takes an engineer and a reason. */
gboolean qc_settings_release(QcStation *station, const char *reason, GError **error) QC_MUST_CHECK;

/* For station/ itself. These check no role. */

/* Pins the settings in use if there are accounts and no pin yet. @pinned may be NULL. */
gboolean qc_settings_ensure_pin(QcStation *station, gboolean *pinned, GError **error) QC_MUST_CHECK;
/* If there is a pin, brings it up to @settings: wholly, or only where those differ from @before. */
gboolean qc_settings_renew_pin(QcStation *station, const QcSettings *settings,
                               const QcSettings *before, const char *reason, GError **error)
    QC_MUST_CHECK;
/* Refuses settings that leave out or redirect a pinned route check. No deviation covers that. */
gboolean qc_settings_require_route_check(QcStation *station, GError **error) QC_MUST_CHECK;
/* Adds the settings' departure from the pin, if any. */
gboolean qc_settings_find_departures(QcStation *station, QcDepartures *departures, GError **error)
    QC_MUST_CHECK;
