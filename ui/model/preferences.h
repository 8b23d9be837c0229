/* What the app remembers on this computer, in $XDG_CONFIG_HOME/oledqc/app.ini: its look and sound,
 * and the last choices made on the start screen. Any thread. */
#pragma once

#include <glib.h>

/* Release with g_free(). */
char *qc_preference_get(const char *key, const char *fallback);
gboolean qc_preference_set(const char *key, const char *value, GError **error);

/* Chooses the language and finds its catalogue. Call before any thread starts. */
void qc_language_init(void);
