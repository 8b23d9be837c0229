#include "station/plant_rules/trust.h"

#include <glib/gi18n.h>

#include "common/text.h"
#include "db/lots/shared.h"
#include "station/entry_text.h"
#include "station/plant_rules/settle.h"
#include "station/recipes/signed_document.h"

#define SHORTEST_ID 8

GPtrArray *qc_plant_rosters(QcStation *station, GError **error)
{
    return qc_db_rosters(qc_station_db(station), error);
}

static const QcRoster *find_roster(const GPtrArray *rosters, const char *name, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    const QcRoster *found = NULL;
    guint count = 0;
    for (guint i = 0; i < rosters->len; i++) {
        const QcRoster *each = rosters->pdata[i];
        if (each->is_own || !(g_str_equal(each->station, name) ||
                              (strlen(name) >= SHORTEST_ID && g_str_has_prefix(each->id, name))))
            continue;
        found = each;
        g_string_append_printf(ids, "%s%.8s", count++ ? ", " : "", each->id);
    }
    g_autofree char *excerpt = qc_text_excerpt(name);
    if (count == 0)
        qc_fail(error, QC_ERROR_NOT_FOUND,
                _("no other station with accounts is called \"%s\"; sync there and here first"),
                excerpt);
    /* Anybody can give a database that name. */
    if (count > 1)
        qc_fail(error, QC_ERROR_REFUSED,
                _("several sets of accounts use the name \"%s\"; give the one that oledqc plant "
                  "status shows at that station: %s"),
                excerpt, ids->str);
    return count == 1 ? found : NULL;
}

static gboolean check_may_trust(QcStation *station, GError **error)
{
    gboolean has_accounts = FALSE, member = FALSE;
    if (!qc_station_has_accounts(station, &has_accounts, error) ||
        !qc_db_plant_member(qc_station_db(station), &member, NULL, error))
        return FALSE;
    if (!member)
        return qc_fail(error, QC_ERROR_REFUSED, _("this station has not synced with a plant yet"));
    if (!has_accounts)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("this station has no accounts, so it holds nothing back and needs to "
                         "trust nobody"));
    return qc_station_allows(station, QC_MAY_SUPERVISE, error);
}

gboolean qc_plant_trust(QcStation *station, const char *const *names, gboolean trusted,
                        const char *reason, GError **error)
{
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autoptr(QcTransaction) transaction = why ? qc_db_begin(qc_station_db(station), error) : NULL;
    g_autoptr(GPtrArray) rosters =
        transaction && check_may_trust(station, error) ? qc_plant_rosters(station, error) : NULL;
    for (; rosters && *names; names++) {
        const QcRoster *roster = find_roster(rosters, *names, error);
        if (!roster)
            return FALSE;
        QcJson body = qc_signed_begin(station, trusted ? "trusted" : "withdrawn", why);
        qc_json_string(&body, "station", roster->station);
        if (!qc_signed_store(station, QC_TRUST_DOCUMENT, roster->id, &body, error))
            return FALSE;
    }
    return rosters && qc_plant_settle(station, error) && qc_transaction_commit(transaction, error);
}
