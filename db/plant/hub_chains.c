/* Holding the hub's chains against this database's. */
#include <glib/gi18n.h>
#include <sodium.h>

#include "db/plant/hub_private.h"

/* Each chain's length, its last real record, and the last record that both sides should have. It
 * steps from one chain to the next in the index, so its cost does not grow with their length. */
#define SURVEY                                                                                     \
    "WITH RECURSIVE known (origin) AS (SELECT min(origin) FROM oledqc.records UNION ALL "          \
    " SELECT (SELECT min(origin) FROM oledqc.records WHERE origin > known.origin) FROM known "     \
    " WHERE origin IS NOT NULL) "                                                                  \
    "SELECT k.origin, e.position, (SELECT position FROM oledqc.records WHERE origin = k.origin "   \
    " AND NOT simulated ORDER BY position DESC LIMIT 1), s.hash, s.label FROM known k "            \
    "CROSS JOIN LATERAL (SELECT position FROM oledqc.records WHERE origin = k.origin "             \
    " ORDER BY position DESC LIMIT 1) e LEFT JOIN " QC_HUB_CHAINS " ON c.origin = k.origin "       \
    "LEFT JOIN LATERAL (SELECT hash, " QC_HUB_LABEL " AS label FROM oledqc.records r "             \
    " WHERE origin = k.origin AND position = least(e.position, c.here) LIMIT 1) s ON true"

char *qc_hub_chains_json(const GPtrArray *chains, gboolean behind)
{
    g_autoptr(GString) text = g_string_new(NULL);
    QcJson json = { text };
    guint count = 0;
    qc_json_begin_array(&json, NULL);
    for (guint i = 0; i < chains->len; i++) {
        const QcPlantChain *chain = chains->pdata[i];
        if (behind && (chain->refusal || chain->wanted <= chain->here))
            continue;
        count++;
        qc_json_begin_object(&json, NULL);
        qc_json_string(&json, "origin", chain->origin);
        qc_json_int(&json, "here", chain->here);
        qc_json_int(&json, "wanted", chain->wanted);
        qc_json_end_object(&json);
    }
    qc_json_end_array(&json);
    return behind && count == 0 ? NULL : g_strdup(text->str);
}

char *qc_hub_hex(GBytes *bytes)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    g_autofree char *digits = g_malloc(2 * size + 1);
    return g_strconcat("\\x", sodium_bin2hex(digits, 2 * size + 1, data, size), NULL);
}

gboolean qc_hub_settle(QcPlantChain *chain, GError *failure, GError **error)
{
    if (failure && !g_error_matches(failure, QC_ERROR, QC_ERROR_REFUSED)) {
        g_propagate_error(error, failure);
        return FALSE;
    }
    if (chain->refusal)
        g_clear_error(&failure);
    else
        chain->refusal = failure;
    return TRUE;
}

gboolean qc_hub_refuse_altered(const QcHubFetched *fetched, GError **error)
{
    return qc_fail(error, QC_ERROR_REFUSED,
                   _("record %lld of the chain %s, %s, was altered in the hub"),
                   (long long)fetched->position, fetched->origin, fetched->label);
}

gboolean qc_hub_refuse_missing(const char *origin, gint64 position, GError **error)
{
    return qc_fail(error, QC_ERROR_REFUSED,
                   _("record %lld of the chain %s was removed from the hub"), (long long)position,
                   origin);
}

QcHubRecord *qc_hub_check(const QcHubFetched *fetched, gint64 position, GBytes *previous,
                          GError **error)
{
    if (fetched->position != position) {
        qc_hub_refuse_missing(fetched->origin, position, error);
        return NULL;
    }
    g_autoptr(QcHubRecord) record = fetched->bytes ? qc_hub_record_read(fetched->bytes) : NULL;
    if (record && fetched->hash && g_bytes_equal(record->hash, fetched->hash) &&
        g_bytes_equal(record->previous, previous) && record->link.position == position &&
        g_str_equal(record->link.origin, fetched->origin) &&
        (fetched->abridged || !record->link.whole_hash == !qc_hub_record_is_placeholder(record)))
        return g_steal_pointer(&record);
    g_autoptr(GBytes) digest = !record && fetched->bytes ? qc_chain_digest(fetched->bytes) : NULL;
    if (digest && fetched->hash && g_bytes_equal(digest, fetched->hash))
        qc_fail(error, QC_ERROR_REFUSED,
                _("record %lld of the chain %s, %s, is damaged or was written by a newer oledqc"),
                (long long)position, fetched->origin, fetched->label);
    else
        qc_hub_refuse_altered(fetched, error);
    return NULL;
}

char *qc_hub_fetch_text(QcHub *hub, const QcHubFetched *fetched, GBytes *key, GError **error)
{
    g_auto(QcHubRows) rows = { 0 };
    g_autofree char *hex = qc_hub_hex(key);
    if (!qc_hub_query(hub, "SELECT text FROM oledqc.texts WHERE hash = $1", QC_HUB_VALUES(hex),
                      &rows, error))
        return NULL;
    g_autoptr(GBytes) hash = rows.count > 0 ? qc_text_hash(qc_hub_text(&rows, 0, 0)) : NULL;
    if (hash && g_bytes_equal(hash, key))
        return g_strdup(qc_hub_text(&rows, 0, 0));
    qc_fail(error, QC_ERROR_REFUSED,
            _("record %lld of the chain %s, %s, names the text %s, which was altered in the hub or "
              "removed"),
            (long long)fetched->position, fetched->origin, fetched->label, hex);
    return NULL;
}

static gboolean compare(QcDb *db, const QcPlantChain *chain, GBytes *there, const char *label,
                        GError **error)
{
    gint64 shared = MIN(chain->here, chain->at_hub);
    if (shared <= 0)
        return TRUE;
    if (!there)
        return qc_hub_refuse_missing(chain->origin, shared, error);
    g_autoptr(GBytes) here = qc_hub_hash_here(db, chain->origin, shared, error);
    return here &&
           (g_bytes_equal(here, there) ||
            qc_fail(error, QC_ERROR_REFUSED,
                    _("record %lld of the chain %s, %s, is not the one that this database has: it "
                      "was altered in the hub, or a database was replaced by an older copy"),
                    (long long)shared, chain->origin, label));
}

static void set_length(QcPlantChain *chain, gint64 at_hub)
{
    if (at_hub < chain->at_hub)
        chain->held_through = 0;
    chain->at_hub = at_hub;
}

gboolean qc_hub_survey(QcExchange *exchange, GError **error)
{
    g_auto(QcHubRows) rows = { 0 };
    g_autofree char *json = qc_hub_chains_json(exchange->chains, FALSE);
    g_autoptr(GHashTable) found = g_hash_table_new(NULL, NULL);
    if (!qc_hub_query(exchange->hub, SURVEY, QC_HUB_VALUES(json), &rows, error))
        return FALSE;
    for (guint i = 0; i < rows.count; i++) {
        QcPlantChain *chain = qc_plant_chain_of(exchange->chains, qc_hub_text(&rows, i, 0));
        GError *failure = NULL;
        g_hash_table_add(found, chain);
        set_length(chain, MAX(qc_hub_int(&rows, i, 1), 0));
        chain->wanted = exchange->pull == QC_PULL_NOTHING ? 0
                        : exchange->allow_simulated       ? chain->at_hub
                                                          : qc_hub_int(&rows, i, 2);
        if (!compare(exchange->db, chain, qc_hub_bytes(&rows, i, 3), qc_hub_text(&rows, i, 4),
                     &failure) &&
            !qc_hub_settle(chain, failure, error))
            return FALSE;
    }
    for (guint i = 0; i < exchange->chains->len; i++) {
        QcPlantChain *chain = exchange->chains->pdata[i];
        if (!g_hash_table_contains(found, chain))
            set_length(chain, chain->wanted = 0);
    }
    return TRUE;
}
