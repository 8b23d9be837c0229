/* Changing the station file from within a program. */
#pragma once

#include "station/station.h"

typedef struct {
    const char *section, *key;
    const char *value; /* NULL takes the key out */
} QcSettingChange;

/* Makes @changes (QcSettingChange) in the file as it now is on disk, and returns the new settings.
 * Takes an engineer, and releases those changes. Saves nothing that is faulty, or that describes
 * another bench. */
QcSettings *qc_settings_save(QcStation *station, const GArray *changes, GError **error);
/* The same, with the whole new @text. */
QcSettings *qc_settings_save_text(QcStation *station, const char *text, GError **error);
