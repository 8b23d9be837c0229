/* Checking all that the hub holds. It is read a few records at a time, and nothing is written. */
#include <glib/gi18n.h>

#include "db/plant/hub_private.h"
#include "db/plant/hub_row.h"

typedef struct {
    QcHub *hub;
    QcDb *db;
    QcVerification *found;
    GHashTable *sound_texts;
    const QcPlantChain *chain;
    gint64 position; /* of the chain's last sound record */
    GBytes *hash;    /* of that */
    char *label, *id;
} Check;

static void check_clear(Check *check)
{
    g_hash_table_unref(check->sound_texts);
    g_bytes_unref(check->hash);
    g_free(check->label);
    g_free(check->id);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Check, check_clear)

static gboolean check_texts(Check *check, const QcHubFetched *fetched, const QcHubRecord *record,
                            GError **error)
{
    for (guint i = 0; i < QC_HUB_TEXT_COUNT; i++) {
        if (!record->texts[i] || g_hash_table_contains(check->sound_texts, record->texts[i]))
            continue;
        g_autofree char *text = qc_hub_fetch_text(check->hub, fetched, record->texts[i], error);
        if (!text)
            return FALSE;
        g_hash_table_add(check->sound_texts, qc_text_hash(text));
    }
    return TRUE;
}

/* No hash shows a record that was swapped for a placeholder, or rewritten with all that follow. */
static gboolean check_against_own(Check *check, const QcHubFetched *fetched,
                                  const QcHubRecord *record, GError **error)
{
    if (fetched->position > check->chain->here)
        return TRUE;
    g_autoptr(GBytes) hash = qc_hub_hash_here(check->db, fetched->origin, fetched->position, error);
    if (!hash || !g_bytes_equal(hash, record->hash))
        return hash && qc_hub_refuse_altered(fetched, error);
    if (!qc_hub_record_is_placeholder(record))
        return TRUE;
    g_autoptr(QcHubRecord) own =
        qc_hub_record_load(check->db, fetched->origin, fetched->position, error);
    return own && (own->simulated || qc_hub_refuse_altered(fetched, error));
}

static gboolean check_columns(Check *check, const QcHubFetched *fetched, QcHubRecord *record,
                              const QcHubRows *rows, guint row, GError **error)
{
    if (record->about)
        record->simulated = qc_hub_int(rows, row, QC_HUB_SIMULATED) != 0;
    g_autofree char *column =
        qc_hub_row_difference(record, (GBytes **)rows->cells->pdata + (gsize)row * rows->columns);
    return !column ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("record %lld of the chain %s, %s, is sound, but its column %s was altered in "
                     "the hub"),
                   (long long)fetched->position, fetched->origin, fetched->label, column);
}

/* A record that is sound in itself but does not follow shows that the one before was altered. */
static gboolean check_previous(Check *check, const QcHubFetched *fetched, GBytes *previous,
                               GError **error)
{
    if (check->position == 0 || !previous || g_bytes_equal(previous, check->hash))
        return TRUE;
    g_autoptr(QcHubRecord) record = qc_hub_check(fetched, check->position + 1, previous, NULL);
    return !record || qc_hub_refuse_altered(
                          &(QcHubFetched){ fetched->origin, check->label, check->position }, error);
}

static gboolean check_row(Check *check, const QcHubRows *rows, guint row, GError **error)
{
    QcHubFetched fetched = { check->chain->origin, qc_hub_text(rows, row, rows->columns - 1),
                             qc_hub_int(rows, row, QC_HUB_POSITION),
                             qc_hub_bytes(rows, row, QC_HUB_BYTES),
                             qc_hub_bytes(rows, row, QC_HUB_HASH) };
    if (!check_previous(check, &fetched, qc_hub_bytes(rows, row, QC_HUB_PREVIOUS), error))
        return FALSE;
    g_free(check->id);
    check->id = fetched.position == check->position + 1
                    ? g_strdup(qc_hub_text(rows, row, rows->columns - 2))
                    : NULL;
    g_autoptr(QcHubRecord) record = qc_hub_check(&fetched, check->position + 1, check->hash, error);
    if (!record || !check_against_own(check, &fetched, record, error) ||
        !check_texts(check, &fetched, record, error) ||
        !check_columns(check, &fetched, record, rows, row, error))
        return FALSE;
    g_bytes_unref(check->hash);
    g_free(check->label);
    check->hash = g_bytes_ref(fetched.hash);
    check->label = g_strdup(fetched.label);
    check->position++;
    check->found->records++;
    check->found->partial += record->link.whole_hash != NULL;
    return TRUE;
}

static gboolean check_chain(Check *check, const QcPlantChain *chain, GError **error)
{
    g_autofree char *sql =
        g_strconcat("SELECT ", qc_hub_row_columns(),
                    ", id, " QC_HUB_LABEL " FROM oledqc.records r WHERE origin = $1 "
                    "AND position >= $2 ORDER BY position LIMIT 100",
                    NULL);
    g_bytes_unref(check->hash);
    check->hash = g_bytes_new(NULL, 0);
    check->chain = chain;
    for (check->position = 0; check->position < chain->at_hub;) {
        g_auto(QcHubRows) rows = { 0 };
        /* The first fetch also finds a row that was slipped in before the chain's start. */
        g_autofree char *from = g_strdup_printf(
            "%" G_GINT64_FORMAT, check->position > 0 ? check->position + 1 : G_MININT64);
        if (!qc_hub_query(check->hub, sql, QC_HUB_VALUES(chain->origin, from), &rows, error))
            return FALSE;
        if (rows.count == 0)
            return qc_hub_refuse_missing(chain->origin, check->position + 1, error);
        for (guint row = 0; row < rows.count; row++)
            if (!check_row(check, &rows, row, error))
                return FALSE;
    }
    g_clear_pointer(&check->id, g_free);
    g_autofree char *head = qc_hub_hex(check->hash);
    QcChainSummary summary = { g_strdup(chain->origin), FALSE, check->position,
                               g_strdup(head + 2) };
    g_ptr_array_add(check->found->chains, g_memdup2(&summary, sizeof summary));
    return TRUE;
}

static gboolean check_nothing_lost(const GPtrArray *seen, GPtrArray *chains, GError **error)
{
    for (guint i = 0; i < seen->len; i++) {
        const QcPlantChain *before = seen->pdata[i];
        gint64 now = qc_plant_chain_of(chains, before->origin)->at_hub;
        if (now < before->at_hub)
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("the hub has lost records %lld to %lld of the chain %s; oledqc plant "
                             "sync sends those that this database has"),
                           (long long)now + 1, (long long)before->at_hub, before->origin);
    }
    return TRUE;
}

static gboolean check_all(Check *check, gboolean has_schema, const char *address, GError **error)
{
    g_autoptr(GPtrArray) seen = qc_db_plant_chains(check->db, address, error);
    g_autoptr(GPtrArray) chains = seen ? qc_db_plant_chains(check->db, NULL, error) : NULL;
    QcExchange exchange = { check->hub, check->db, chains };
    if (!chains || (has_schema && !qc_hub_survey(&exchange, error)))
        return FALSE;
    for (guint i = 0; i < chains->len; i++) {
        const QcPlantChain *chain = chains->pdata[i];
        if (chain->at_hub > 0 && !check_chain(check, chain, error))
            return FALSE;
    }
    return check_nothing_lost(seen, chains, error);
}

QcVerification *qc_hub_verify(QcHub *hub, QcDb *db, const char *address, GError **error)
{
    g_autoptr(QcVerification) found = qc_verification_new(NULL);
    g_autoptr(GError) failure = NULL;
    guint version = 0;
    g_auto(Check) check = { hub, db, found,
                            g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                  (GDestroyNotify)g_bytes_unref, NULL) };
    if (!qc_hub_version(hub, &version, error))
        return NULL;
    if (check_all(&check, version > 0, address, &failure))
        return g_steal_pointer(&found);
    if (failure->code != QC_ERROR_REFUSED) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    found->problem = g_strdup(failure->message);
    found->record_id = g_strdup(check.id);
    return g_steal_pointer(&found);
}
