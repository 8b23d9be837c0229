#include "station/inspection/offline.h"

#include "common/quantity.h"
#include "reports/text/wording.h"
#include "station/entry_text.h"
#include "station/recipes/signed_document.h"

#include <glib/gi18n.h>

#define KIND "offline"
#define SUBJECT "station"
#define LONGEST_S (3 * 24 * 3600)

void qc_offline_permit_free(QcOfflinePermit *permit)
{
    if (!permit)
        return;
    g_free(permit->id);
    qc_stamp_clear(&permit->given);
    g_free(permit->reason);
    g_free(permit);
}

gboolean qc_offline_allow(QcStation *station, const char *duration, const char *reason,
                          GError **error)
{
    double seconds = 0;
    if (!qc_station_allows(station, QC_MAY_SUPERVISE, error))
        return FALSE;
    if (!qc_station_settings(station)->mes->check)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("this station asks no MES before a test: [mes] has no check_url"));
    if (!qc_quantity_parse(duration, "s", &seconds, NULL) || seconds < 1 || seconds > LONGEST_S)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("say for how long, as in 30 min or 2 h; the longest is 3 d"));
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    if (!why)
        return FALSE;
    QcJson body = qc_signed_begin(station, "allowed", why);
    qc_json_int(&body, "duration_s", (gint64)seconds);
    return qc_signed_store(station, KIND, SUBJECT, &body, error);
}

gboolean qc_offline_end(QcStation *station, GError **error)
{
    g_autoptr(QcOfflinePermit) permit = NULL;
    if (!qc_station_allows(station, QC_MAY_SUPERVISE, error) ||
        !qc_offline_in_force(station, &permit, error))
        return FALSE;
    if (!permit)
        return qc_fail(error, QC_ERROR_REFUSED, _("working offline is not allowed at present"));
    QcJson body = qc_signed_begin(station, "ended", NULL);
    return qc_signed_store(station, KIND, SUBJECT, &body, error);
}

static gboolean apply(GPtrArray *permits, const QcDocument *document, GError **error)
{
    g_autoptr(JsonObject) body = qc_signed_body(document, error);
    if (!body)
        return FALSE;
    QcOfflinePermit *last = permits->len > 0 ? permits->pdata[permits->len - 1] : NULL;
    if (last)
        last->until_us = MIN(last->until_us, document->stamp.time_us);
    double seconds = qc_json_get_number(body, "duration_s", 0);
    if (seconds <= 0)
        return TRUE;
    QcOfflinePermit permit = { g_strdup(document->id), qc_stamp_copy(&document->stamp),
                               g_strdup(qc_json_get_text(body, "reason", "")),
                               document->stamp.time_us +
                                   (gint64)MIN(seconds, LONGEST_S) * G_USEC_PER_SEC };
    g_ptr_array_add(permits, g_memdup2(&permit, sizeof permit));
    return TRUE;
}

GPtrArray *qc_offline_permits(QcStation *station, GError **error)
{
    g_autoptr(GPtrArray) documents = qc_db_document_list(
        qc_station_db(station), KIND, SUBJECT, qc_station_settings(station)->simulated, error);
    if (!documents)
        return NULL;
    g_autoptr(GPtrArray) permits =
        g_ptr_array_new_with_free_func((GDestroyNotify)qc_offline_permit_free);
    for (guint i = 0; i < documents->len; i++) {
        const QcDocument *document = documents->pdata[i];
        if (!document->merged && !apply(permits, document, error))
            return NULL;
    }
    return g_steal_pointer(&permits);
}

gboolean qc_offline_in_force(QcStation *station, QcOfflinePermit **permit, GError **error)
{
    g_autoptr(GPtrArray) permits = qc_offline_permits(station, error);
    const QcOfflinePermit *last =
        permits && permits->len > 0 ? permits->pdata[permits->len - 1] : NULL;
    /* A clock that has fallen back, as with a flat battery, must not stretch a permit. */
    gint64 now_us = g_get_real_time();
    gboolean holds = last && last->given.time_us <= now_us && now_us < last->until_us;
    *permit = holds ? g_ptr_array_steal_index(permits, permits->len - 1) : NULL;
    return permits != NULL;
}

char *qc_offline_permit_text(const QcOfflinePermit *permit)
{
    return g_strdup_printf(_("Working offline is allowed until %s, by %s: %s"),
                           qc_local_moment(permit->until_us).text, permit->given.who,
                           permit->reason);
}
