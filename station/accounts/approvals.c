#include "station/accounts/approvals.h"

#include <glib/gi18n.h>

#include "station/entry_text.h"
#include "station/suppliers/lot_switching.h"

#define SHORTEST_ID 8

GPtrArray *qc_approvals_waiting(QcStation *station, GError **error)
{
    return qc_db_held_records(qc_station_db(station), error);
}

static gboolean may_approve(QcStation *station, const QcHeldRecord *record, GError **error)
{
    gboolean engineers = g_str_equal(record->role, qc_role_names[QC_ROLE_ENGINEER]);
    return qc_station_allows(station, engineers ? QC_MAY_SET_UP : QC_MAY_SUPERVISE, error);
}

/* @subjects is a set. */
static gboolean approve(QcStation *station, GHashTable *subjects, const char *reason,
                        GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autoptr(QcTransaction) transaction = why ? qc_db_begin(db, error) : NULL;
    if (!transaction)
        return FALSE;
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "reason", why);
    qc_json_end_object(&json);
    g_autoptr(GList) list = g_hash_table_get_keys(subjects);
    for (GList *each = list; each; each = each->next) {
        if (!qc_station_add_document(station, QC_APPROVAL_DOCUMENT, each->data, body->str, NULL,
                                     error))
            return FALSE;
    }
    return qc_held_review(db, G_MAXINT64, error) && qc_switching_recount(db, 0, error) &&
           qc_switching_replan(station, error) && qc_transaction_commit(transaction, error);
}

static const QcHeldRecord *find(const GPtrArray *held, const char *id, GError **error)
{
    for (guint i = 0; strlen(id) >= SHORTEST_ID && i < held->len; i++) {
        if (g_str_has_prefix(((QcHeldRecord *)held->pdata[i])->id, id))
            return held->pdata[i];
    }
    qc_fail(error, QC_ERROR_NOT_FOUND, _("no held record has the id %s"), id);
    return NULL;
}

gboolean qc_approve_records(QcStation *station, const char *const *ids, const char *reason,
                            GError **error)
{
    g_autoptr(GPtrArray) held = qc_approvals_waiting(station, error);
    g_autoptr(GHashTable) subjects = g_hash_table_new(g_str_hash, g_str_equal);
    for (; held && *ids; ids++) {
        const QcHeldRecord *record = find(held, *ids, error);
        if (!record || !may_approve(station, record, error))
            return FALSE;
        g_hash_table_add(subjects, record->id);
    }
    return held && approve(station, subjects, reason, error);
}

gboolean qc_approve_station(QcStation *station, const char *name, const char *reason,
                            GError **error)
{
    g_autoptr(GPtrArray) held = qc_approvals_waiting(station, error);
    g_autoptr(GHashTable) subjects = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!held || !qc_station_allows(station, QC_MAY_MANAGE, error))
        return FALSE;
    for (guint i = 0; i < held->len; i++) {
        const QcHeldRecord *record = held->pdata[i];
        if (record->roster && g_str_equal(record->stamp.station, name) &&
            may_approve(station, record, NULL))
            g_hash_table_add(subjects, g_strconcat(record->roster, "/", record->role, NULL));
    }
    /* Anybody can give a database that name. */
    if (g_hash_table_size(subjects) > 1)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("several sets of accounts use the name \"%s\"; approve their records one "
                         "by one"),
                       name);
    if (g_hash_table_size(subjects) == 0)
        return qc_fail(
            error, QC_ERROR_NOT_FOUND,
            _("no held record that takes your role was made under the accounts of \"%s\""), name);
    return approve(station, subjects, reason, error);
}
