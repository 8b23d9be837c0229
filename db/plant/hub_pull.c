/* Fetching chains from the hub. A batch is fetched and checked first, and only then is the write
 * lock taken, for as long as storing it takes. */
#include <glib/gi18n.h>

#include "db/plant/hub_private.h"

#define BATCH_RECORDS "200"
#define BATCH_BYTES "4000000"
/* Longer than a waiting writer sleeps, so that a test gets the lock between two batches. */
#define PAUSE_US 2500

/* The chains come side by side in the order of writing, so that no record comes before one that its
 * station had seen. With $2, a pass that no sample counts comes without its parts. */
#define FETCH                                                                                      \
    "WITH next AS (SELECT n.* FROM " QC_HUB_CHAINS ", LATERAL (SELECT origin, position, "          \
    "  max(order_us) OVER w AS order_us, octet_length(bytes) AS size, CASE WHEN lead(position) "   \
    "  OVER w = position + 1 THEN lead(previous) OVER w END AS confirmed FROM oledqc.records "     \
    "  WHERE origin = c.origin AND position > c.here WINDOW w AS (ORDER BY position ROWS "         \
    "  UNBOUNDED PRECEDING) ORDER BY position LIMIT " BATCH_RECORDS ") n "                         \
    " WHERE position <= wanted ORDER BY order_us, origin, position LIMIT " BATCH_RECORDS "), "     \
    "batch AS (SELECT *, sum(size) OVER (ORDER BY order_us, origin, position) - size AS before "   \
    " FROM next) "                                                                                 \
    "SELECT b.origin, b.position, f.* , b.confirmed FROM batch b, LATERAL (SELECT " QC_HUB_LABEL   \
    ", hash, simulated, CASE WHEN abridged THEN substr(bytes, 1, summary_size::int) ELSE bytes "   \
    " END, abridged, CASE WHEN abridged THEN "                                                     \
    " measurements_name[array_position(measurements_result, 'not_run')] END "                      \
    " FROM oledqc.records r, LATERAL (SELECT $2 AND record = 'results' AND kind = 'test' "         \
    "  AND verdict = 'pass' AND defects_class IS NULL AND (lot_id IS NULL OR EXISTS (SELECT FROM " \
    "  oledqc.records l WHERE l.record = 'lots' AND l.id = r.lot_id AND l.mode = 'production')) "  \
    "  AS abridged OFFSET 0) a WHERE origin = b.origin AND position = b.position LIMIT 1) f "      \
    "WHERE before < " BATCH_BYTES " ORDER BY b.order_us, b.origin, b.position"

enum { ORIGIN, POSITION, LABEL, HASH, SIMULATED, BYTES, ABRIDGED, NOT_RUN, CONFIRMED };

typedef struct {
    QcExchange *exchange;
    QcHubRows rows;
    GPtrArray *records; /* GBytes, checked */
    GArray *sources;    /* the row of each */
    GHashTable *texts;  /* from key to text, for those that the database lacks */
    GHashTable *tips;   /* from QcPlantChain to the Tip of its checked records */
} Batch;

typedef struct {
    gint64 position;
    GBytes *hash;
} Tip;

static void free_tip(gpointer data)
{
    g_bytes_unref(((Tip *)data)->hash);
    g_free(data);
}

static Batch batch_new(QcExchange *exchange)
{
    return (Batch){ exchange,
                    .records = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
                    .sources = g_array_new(FALSE, FALSE, sizeof(guint)),
                    .texts = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                   (GDestroyNotify)g_bytes_unref, g_free),
                    .tips = g_hash_table_new_full(NULL, NULL, NULL, free_tip) };
}

static void batch_clear(Batch *batch)
{
    qc_hub_rows_clear(&batch->rows);
    g_ptr_array_unref(batch->records);
    g_array_unref(batch->sources);
    g_hash_table_unref(batch->texts);
    g_hash_table_unref(batch->tips);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Batch, batch_clear)

static QcHubFetched fetched_at(const QcHubRows *rows, guint row)
{
    return (QcHubFetched){ qc_hub_text(rows, row, ORIGIN), qc_hub_text(rows, row, LABEL),
                           qc_hub_int(rows, row, POSITION), qc_hub_bytes(rows, row, BYTES),
                           qc_hub_bytes(rows, row, HASH) };
}

static QcPlantChain *chain_at(const Batch *batch, guint row)
{
    return qc_plant_chain_of(batch->exchange->chains, qc_hub_text(&batch->rows, row, ORIGIN));
}

static Tip *tip_of(Batch *batch, QcPlantChain *chain, GError **error)
{
    Tip *tip = g_hash_table_lookup(batch->tips, chain);
    if (tip)
        return tip;
    Tip end = { chain->here,
                qc_hub_hash_here(batch->exchange->db, chain->origin, chain->here, error) };
    if (end.hash)
        g_hash_table_insert(batch->tips, chain, tip = g_memdup2(&end, sizeof end));
    return tip;
}

static gboolean gather_texts(Batch *batch, const QcHubFetched *fetched, const QcHubRecord *record,
                             GError **error)
{
    for (guint i = 0; i < QC_HUB_TEXT_COUNT; i++) {
        GBytes *key = record->texts[i];
        gint64 is_here = !key || g_hash_table_contains(batch->texts, key);
        if (!is_here && !qc_db_get_int(batch->exchange->db, &is_here, error,
                                       "SELECT 1 FROM texts WHERE hash = ?", key))
            return FALSE;
        if (is_here)
            continue;
        char *text = qc_hub_fetch_text(batch->exchange->hub, fetched, key, error);
        if (!text)
            return FALSE;
        g_hash_table_insert(batch->texts, qc_text_hash(text), text);
    }
    return TRUE;
}

/* One that was altered along with its hash shows only in the record after it. */
static QcHubRecord *check_row(const Batch *batch, guint row, const Tip *tip, GError **error)
{
    QcHubFetched fetched = fetched_at(&batch->rows, row);
    GBytes *confirmed = qc_hub_bytes(&batch->rows, row, CONFIRMED);
    g_autoptr(GBytes) abridged = NULL;
    if (batch->exchange->pull == QC_PULL_DECISIONS && qc_hub_int(&batch->rows, row, ABRIDGED) &&
        fetched.bytes && fetched.hash) {
        abridged = qc_hub_record_abridged(fetched.bytes, fetched.hash,
                                          qc_hub_text(&batch->rows, row, NOT_RUN));
        fetched.bytes = abridged;
        fetched.abridged = TRUE;
    }
    g_autoptr(QcHubRecord) record = qc_hub_check(&fetched, tip->position + 1, tip->hash, error);
    return record && (!confirmed || g_bytes_equal(confirmed, record->hash) ||
                      qc_hub_refuse_altered(&fetched, error))
               ? g_steal_pointer(&record)
               : NULL;
}

static gboolean take_row(Batch *batch, guint row, QcPlantChain *chain, GError **error)
{
    QcHubFetched fetched = fetched_at(&batch->rows, row);
    Tip *tip = tip_of(batch, chain, error);
    g_autoptr(QcHubRecord) record = tip ? check_row(batch, row, tip, error) : NULL;
    if (!record)
        return FALSE;
    if (record->about)
        record->simulated = qc_hub_int(&batch->rows, row, SIMULATED) != 0;
    if (!qc_hub_record_look_up(record, batch->exchange->db, error))
        return FALSE;
    gboolean withheld = record->simulated && !batch->exchange->allow_simulated;
    if (!withheld && !gather_texts(batch, &fetched, record, error))
        return FALSE;
    g_ptr_array_add(batch->records,
                    withheld ? qc_hub_record_placeholder(record) : g_bytes_ref(record->bytes));
    g_array_append_val(batch->sources, row);
    g_bytes_unref(tip->hash);
    *tip = (Tip){ fetched.position, g_bytes_ref(fetched.hash) };
    return TRUE;
}

/* Stores @count of the batch's records from @first on, or none. */
static gboolean store(Batch *batch, guint first, guint count, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new();
    g_autoptr(GPtrArray) texts = g_ptr_array_new();
    g_autoptr(GList) values = g_hash_table_get_values(batch->texts);
    guint64 added = 0;
    for (guint i = first; i < first + count; i++)
        g_ptr_array_add(records, batch->records->pdata[i]);
    for (GList *each = values; each; each = each->next)
        g_ptr_array_add(texts, each->data);
    g_ptr_array_add(texts, NULL);
    if (!batch->exchange->merge(batch->exchange, records, (const char *const *)texts->pdata, &added,
                                error))
        return FALSE;
    batch->exchange->pulled += (gint64)added;
    for (guint i = first; i < first + count; i++) {
        guint row = g_array_index(batch->sources, guint, i);
        chain_at(batch, row)->here = qc_hub_int(&batch->rows, row, POSITION);
    }
    return TRUE;
}

static gboolean is_fault_of_a_record(const GError *error)
{
    return error->code == QC_ERROR_INPUT || error->code == QC_ERROR_REFUSED ||
           qc_db_error_is_damage(error);
}

/* Finds the records that this database cannot take, so that the other chains go on. */
static gboolean store_singly(Batch *batch, GError **error)
{
    g_autoptr(GHashTable) stopped = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < batch->records->len; i++) {
        g_autoptr(GError) failure = NULL;
        guint row = g_array_index(batch->sources, guint, i);
        QcPlantChain *chain = chain_at(batch, row);
        if (g_hash_table_contains(stopped, chain) || store(batch, i, 1, &failure))
            continue;
        if (!is_fault_of_a_record(failure)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        QcHubFetched fetched = fetched_at(&batch->rows, row);
        g_hash_table_add(stopped, chain);
        g_clear_error(&chain->refusal);
        qc_fail(&chain->refusal, QC_ERROR_REFUSED,
                _("record %lld of the chain %s, %s, cannot be stored here: %s"),
                (long long)fetched.position, fetched.origin, fetched.label, failure->message);
    }
    return TRUE;
}

static gboolean store_batch(Batch *batch, GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (batch->records->len == 0 || store(batch, 0, batch->records->len, &failure))
        return TRUE;
    if (is_fault_of_a_record(failure))
        return store_singly(batch, error);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

/* The hub has lost what it had a moment ago. */
static void refuse_unfinished(GPtrArray *chains)
{
    for (guint i = 0; i < chains->len; i++) {
        QcPlantChain *chain = chains->pdata[i];
        if (!chain->refusal && chain->here < chain->wanted)
            qc_hub_refuse_missing(chain->origin, chain->here + 1, &chain->refusal);
    }
}

static gboolean pull_batch(QcExchange *exchange, const char *chains_json, GError **error)
{
    g_auto(Batch) batch = batch_new(exchange);
    const char *abridge = exchange->pull == QC_PULL_DECISIONS ? "true" : "false";
    if (!qc_hub_query(exchange->hub, FETCH, QC_HUB_VALUES(chains_json, abridge), &batch.rows,
                      error))
        return FALSE;
    if (batch.rows.count == 0)
        refuse_unfinished(exchange->chains);
    for (guint row = 0; row < batch.rows.count; row++) {
        QcPlantChain *chain = chain_at(&batch, row);
        GError *failure = NULL;
        if (!chain->refusal && !take_row(&batch, row, chain, &failure) &&
            !qc_hub_settle(chain, failure, error))
            return FALSE;
    }
    return store_batch(&batch, error);
}

gboolean qc_hub_pull(QcExchange *exchange, GError **error)
{
    for (gulong pause_us = 0;; pause_us = PAUSE_US) {
        g_autofree char *behind = qc_hub_chains_json(exchange->chains, TRUE);
        if (!behind)
            return TRUE;
        g_usleep(pause_us);
        if (!pull_batch(exchange, behind, error))
            return FALSE;
        exchange->after_batch(exchange);
    }
}
