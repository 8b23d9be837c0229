/* Keeps the database level with the plant's hub, on a worker of its own. Main thread only. The
 * session's signal "plant-changed" follows each sync. */
#pragma once

#include <glib.h>

/* Once the session is open. It follows the session's settings, and does nothing without a hub. */
void qc_plant_link_start(void);
/* Breaks off a sync in hand. Call it before qc_session_end(). */
void qc_plant_link_end(void);
void qc_plant_link_sync_now(void);
/* The warning that this station's view is stale, or NULL. */
const char *qc_plant_link_stale(void);
