/* Sending chains to the hub. Each batch is one COPY, so it arrives whole or not at all, and the
 * hub's key on origin and position lets no record in twice. */
#include <glib/gi18n.h>

#include "db/plant/hub_private.h"
#include "db/plant/hub_row.h"

#define BATCH_BYTES (1 << 20)

/* They are left by a link that was cut without a word, and hold the rows that they were storing. */
#define END_OLD_SESSIONS                                                                           \
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = current_user "         \
    "AND datname = current_database() AND pid <> pg_backend_pid() "                                \
    "AND application_name = current_setting('application_name')"

typedef struct {
    QcExchange *exchange;
    QcPlantChain *chain;
    gint64 last;       /* the position to send up to */
    gint64 packed;     /* the last one that has been put into a batch */
    GString *rows;     /* the batch to send next */
    GHashTable *texts; /* from each key that the records name to whether the hub has it */
} Push;

static void push_clear(Push *push)
{
    g_string_free(push->rows, TRUE);
    g_hash_table_unref(push->texts);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Push, push_clear)

/* Simulated records at a chain's end stay here, so that they can still go once they are allowed. */
static gboolean find_last(Push *push, GError **error)
{
    QcPlantChain *chain = push->chain;
    push->last = chain->here;
    if (push->exchange->allow_simulated) {
        chain->held_through = 0;
        return TRUE;
    }
    for (; push->last > MAX(chain->at_hub, chain->held_through); push->last--) {
        g_autoptr(QcHubRecord) record =
            qc_hub_record_load(push->exchange->db, chain->origin, push->last, error);
        if (!record || !record->simulated) {
            chain->held_through = 0;
            return record != NULL;
        }
    }
    push->last = chain->at_hub;
    return TRUE;
}

static gboolean pack_record(Push *push, GError **error)
{
    g_autoptr(QcHubRecord) record =
        qc_hub_record_load(push->exchange->db, push->chain->origin, push->packed + 1, error);
    if (!record)
        return FALSE;
    if (record->simulated && !push->exchange->allow_simulated) {
        g_autoptr(GBytes) placeholder = qc_hub_record_placeholder(record);
        qc_hub_record_free(record);
        record = qc_hub_record_read(placeholder);
    } else if (record->link.whole_hash && !qc_hub_record_is_placeholder(record)) {
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the hub lacks record %lld of the chain %s, which this database has only "
                         "in part; sync its own station, or a computer that pulls everything"),
                       (long long)record->link.position, record->link.origin);
    }
    for (guint i = 0; i < QC_HUB_TEXT_COUNT; i++) {
        GBytes *key = record->texts[i];
        if (key && !g_hash_table_contains(push->texts, key))
            g_hash_table_insert(
                push->texts, g_bytes_new(g_bytes_get_data(key, NULL), g_bytes_get_size(key)), NULL);
    }
    qc_hub_rows_add(push->rows, record);
    push->packed++;
    return TRUE;
}

/* What stands before a record that is refused still goes. */
static gboolean pack_batch(Push *push, GError **error)
{
    g_autoptr(QcTransaction) view = qc_db_begin_read(push->exchange->db, error);
    GError *failure = NULL;
    if (!view)
        return FALSE;
    qc_hub_rows_start(g_string_truncate(push->rows, 0));
    while (push->packed < push->last && push->rows->len < BATCH_BYTES) {
        if (!pack_record(push, &failure))
            push->last = push->packed;
    }
    qc_hub_rows_end(push->rows);
    return qc_hub_settle(push->chain, failure, error);
}

static gboolean send_text(QcExchange *exchange, GBytes *key, GError **error)
{
    g_auto(QcHubRows) rows = { 0 };
    g_autofree char *key_hex = qc_hub_hex(key);
    if (!qc_hub_query(exchange->hub, "SELECT 1 FROM oledqc.texts WHERE hash = $1",
                      QC_HUB_VALUES(key_hex), &rows, error))
        return FALSE;
    if (rows.count > 0)
        return TRUE;
    g_autoptr(QcStatement) row =
        qc_db_query(exchange->db, "SELECT text FROM texts WHERE hash = ?", key);
    g_autoptr(GPtrArray) found = qc_statement_strings(row, error);
    if (!found)
        return FALSE;
    g_autoptr(GBytes) hash = found->len > 0 ? qc_text_hash(found->pdata[0]) : NULL;
    if (!hash || !g_bytes_equal(hash, key))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("a profile or sequence was edited or removed in this database, so the hub "
                         "does not get it; run oledqc verify"));
    g_autoptr(GBytes) text = g_bytes_new_static(found->pdata[0], strlen(found->pdata[0]));
    g_autofree char *text_hex = qc_hub_hex(text);
    return qc_hub_query(exchange->hub,
                        "INSERT INTO oledqc.texts VALUES ($1, $2) ON CONFLICT DO NOTHING",
                        QC_HUB_VALUES(key_hex, text_hex), NULL, error);
}

/* The texts go first, so that no record is ever there without them. */
static gboolean start_batch(Push *push, GError **error)
{
    GHashTableIter each;
    gpointer key = NULL, is_there = NULL;
    g_hash_table_iter_init(&each, push->texts);
    while (g_hash_table_iter_next(&each, &key, &is_there)) {
        if (!is_there && !send_text(push->exchange, key, error))
            return FALSE;
        g_hash_table_iter_replace(&each, push);
    }
    g_autofree char *sql = g_strconcat("COPY oledqc.records (", qc_hub_row_columns(),
                                       ") FROM STDIN (FORMAT binary)", NULL);
    return qc_hub_copy_start(push->exchange->hub, sql, push->rows, error);
}

/* The next batch is packed while the hub stores this one. */
static gboolean send_chain(QcExchange *exchange, QcPlantChain *chain, GError **error)
{
    g_auto(Push) push = { exchange, chain, .packed = chain->at_hub, .rows = g_string_new(NULL),
                          .texts = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                         (GDestroyNotify)g_bytes_unref, NULL) };
    if (!find_last(&push, error) || !pack_batch(&push, error))
        return FALSE;
    while (chain->at_hub < push.packed) {
        gint64 sent = push.packed;
        if (!start_batch(&push, error) || !pack_batch(&push, error) ||
            !qc_hub_copy_finish(exchange->hub, error))
            return FALSE;
        exchange->pushed += sent - chain->at_hub;
        chain->at_hub = sent;
        exchange->after_batch(exchange);
    }
    if (!chain->refusal && chain->at_hub < chain->here)
        chain->held_through = chain->here;
    return TRUE;
}

/* After a restore several stations may send one chain at once. Who comes second looks again. */
static gboolean push_chain(QcExchange *exchange, QcPlantChain *chain, GError **error)
{
    for (guint idle_rounds = 0; !chain->refusal && chain->at_hub < chain->here;) {
        g_autoptr(GError) failure = NULL;
        gint64 before = chain->at_hub;
        if (send_chain(exchange, chain, &failure))
            break;
        gboolean locked = g_strcmp0(qc_error_cause(failure), QC_HUB_LOCKED) == 0;
        if (!locked && g_strcmp0(qc_error_cause(failure), QC_HUB_DUPLICATE) != 0)
            return qc_hub_settle(chain, g_steal_pointer(&failure), error);
        g_clear_error(&chain->refusal); /* the next round finds it again */
        if ((locked && !qc_hub_query(exchange->hub, END_OLD_SESSIONS, NULL, NULL, error)) ||
            !qc_hub_survey(exchange, error))
            return FALSE;
        idle_rounds = chain->at_hub > before ? 0 : idle_rounds + 1;
        if (idle_rounds == 2 && !chain->refusal)
            qc_fail(&chain->refusal, QC_ERROR_REFUSED,
                    _("another station is sending the chain %s; the next sync tries again"),
                    chain->origin);
    }
    return TRUE;
}

gboolean qc_hub_push(QcExchange *exchange, GError **error)
{
    for (guint i = 0; i < exchange->chains->len; i++) {
        if (!push_chain(exchange, exchange->chains->pdata[i], error))
            return FALSE;
    }
    return TRUE;
}
