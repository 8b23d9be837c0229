/* Checks the MES settings, the way to the server and the queue, for `doctor`. */
#pragma once

#include <gio/gio.h>

#include "common/health.h"
#include "db/outbox/outbox.h"
#include "reports/mes/mes_settings.h"

typedef struct {
    QcHealth health;
    char *text;   /* what was found */
    char *remedy; /* NULL if fine */
} QcMesFinding;

/* Gives at least one QcMesFinding. @db may be NULL. @simulated: the bench is the virtual one. It
 * contacts the server but sends no message, and blocks for a few seconds at most. */
GPtrArray *qc_mes_check(const QcMesSettings *settings, QcDb *db, gboolean simulated,
                        GCancellable *stop);
