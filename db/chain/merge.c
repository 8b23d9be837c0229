#include "db/chain/merge.h"

#include <glib/gi18n.h>

#include "db/chain/chain.h"
#include "db/chain/held.h"
#include "db/chain/items.h"
#include "db/chain/order.h"
#include "db/lots/tally.h"
#include "db/lots/tally_arrivals.h"

#define BATCH 64

GPtrArray *qc_db_chain_export(QcDb *db, const char *origin, gint64 after, guint limit,
                              GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GBytes) previous = g_bytes_new(NULL, 0);
    g_autoptr(QcStatement) links = qc_chain_links(db, origin, after);
    while (records->len < limit && qc_statement_next(links)) {
        g_autoptr(GBytes) before = g_steal_pointer(&previous);
        QcChainLink link = qc_chain_read_link(links, &previous);
        if (link.position == after)
            continue;
        if (!link.kind) {
            qc_fail(error, QC_ERROR_STORAGE, "record %s is damaged; run oledqc verify", link.id);
            return NULL;
        }
        GBytes *bytes = qc_chain_bytes(db, &link, before, error);
        if (!bytes)
            return NULL;
        g_ptr_array_add(records, bytes);
    }
    return qc_statement_check(links, error) ? g_steal_pointer(&records) : NULL;
}

static gboolean refuse_bytes(GError **error)
{
    return qc_fail(error, QC_ERROR_INPUT,
                   _("a record is damaged, or was written by a newer oledqc"));
}

static gboolean refuse_fork(const QcChainLink *link, GError **error)
{
    return qc_fail(error, QC_ERROR_REFUSED,
                   _("its %s \"%s\" stands where this database has another record: one of the "
                     "two was rewritten, or was replaced by an older copy of itself"),
                   link->kind->noun, link->subject);
}

/* Names go into SQL, so each must be a plain word. */
static gboolean is_word(const char *name)
{
    return *name && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")];
}

static gboolean insert_row(QcDb *db, const QcChainLink *link, QcItemReader *reader, GError **error)
{
    const char *table = qc_item_take_text(reader, QC_ITEM_ROW);
    g_autoptr(GString) columns = g_string_sized_new(512);
    QcSqlValue values[QC_ROW_COLUMNS + 1];
    guint count = 0;
    g_string_append(columns, "entry");
    values[count++] = qc_sql_integer(link->entry);
    while (count < QC_ROW_COLUMNS && qc_item_peek(reader) == QC_ITEM_COLUMN) {
        const char *name = qc_item_take_text(reader, QC_ITEM_COLUMN);
        reader->broken |= !is_word(name);
        g_string_append(g_string_append_c(columns, ','), name);
        values[count++] = qc_item_take_value(reader);
    }
    values[count] = (QcSqlValue){ QC_SQL_END };
    if (reader->broken || !g_strv_contains(link->kind->tables, table))
        return refuse_bytes(error);
    return qc_db_insert_values(db, error, table, columns->str, values);
}

/* Sets @present if @db has the link, and fails unless it otherwise follows its chain's end. */
static gboolean find_place(QcDb *db, const QcChainLink *link, GBytes *previous, GBytes *hash,
                           gboolean *present, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT length, iif(?1 > length, coalesce(head, x'') = ?2, hash = ?3) FROM (SELECT 1) "
        "LEFT JOIN chains ON origin = ?4 LEFT JOIN links ON links.chain = chains.chain "
        "AND position = ?1",
        link->position, previous, hash, link->origin);
    if (!qc_statement_next(row))
        return qc_statement_check(row, error);
    gint64 length = qc_statement_int(row, 0);
    gboolean fits = length > 0 ? qc_statement_int(row, 1) != 0 : g_bytes_get_size(previous) == 0;
    *present = link->position <= length;
    if (link->position > length + 1)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("its %s \"%s\" came before the records that precede it"), link->kind->noun,
                       link->subject);
    return fits || refuse_fork(link, error);
}

static gboolean check_reads_back(QcDb *db, const QcChainLink *link, GBytes *previous, GBytes *bytes,
                                 GError **error)
{
    g_autoptr(GBytes) stored = qc_chain_bytes(db, link, previous, error);
    return stored && (g_bytes_equal(stored, bytes) || refuse_bytes(error));
}

static gboolean add_record(QcDb *db, GBytes *bytes, gboolean verified, gboolean *added,
                           GError **error)
{
    g_auto(QcItemReader) reader = qc_item_reader(bytes);
    g_autoptr(GBytes) hash = qc_chain_digest(bytes);
    GBytes *previous = NULL;
    QcChainLink link = qc_chain_take_link(&reader, &previous);
    gboolean present = FALSE;
    *added = FALSE;
    if (!link.kind || link.position < 1)
        return refuse_bytes(error);
    if (!find_place(db, &link, previous, link.whole_hash ?: hash, &present, error))
        return FALSE;
    if (present)
        return TRUE;
    if (!qc_chain_next_entry(db, &link.entry, error))
        return FALSE;
    while (reader.left > 0) {
        if (!insert_row(db, &link, &reader, error))
            return FALSE;
    }
    *added = (verified || check_reads_back(db, &link, previous, bytes, error)) &&
             qc_chain_append(db, &link, hash, error);
    return *added;
}

gboolean qc_db_merge_begin(QcDb *db, gint64 *first_entry, GError **error)
{
    return qc_chain_next_entry(db, first_entry, error);
}

gboolean qc_db_merge_text(QcDb *db, const char *text, GError **error)
{
    g_autoptr(GBytes) hash = NULL;
    return qc_db_store_text(db, text, &hash, error);
}

gboolean qc_db_merge_record(QcDb *db, GBytes *bytes, gboolean *added, GError **error)
{
    return add_record(db, bytes, FALSE, added, error);
}

static gboolean finish(QcDb *db, QcDb *source, gint64 first_entry, GError **error)
{
    gint64 held_voids = 0;
    if (!qc_db_get_int(db, &held_voids, error,
                       "SELECT 1 FROM held_records CROSS JOIN voids USING (id) LIMIT 1") ||
        !qc_held_review(db, first_entry, error))
        return FALSE;
    /* A void that the review frees has its lot counted afresh, with all that has arrived. */
    g_autoptr(QcArrivals) arrivals =
        qc_tally_arrivals_begin(db, held_voids ? G_MAXINT64 : first_entry, error);
    g_autoptr(GPtrArray) lot_ids =
        arrivals ? qc_order_arrivals(db, source, first_entry, error) : NULL;
    return lot_ids && qc_tally_arrivals_end(db, arrivals, lot_ids, error);
}

gboolean qc_db_merge_finish(QcDb *db, gint64 first_entry, GError **error)
{
    return finish(db, NULL, first_entry, error);
}

/* The last record that both have is offered again, which shows a fork anywhere before it. */
static gboolean merge_chain(QcDb *db, QcDb *source, const char *origin, gint64 length,
                            guint64 *added, GError **error)
{
    gint64 known = 0;
    if (!qc_db_get_int(db, &known, error, "SELECT length FROM chains WHERE origin = ?", origin))
        return FALSE;
    for (gint64 after = MAX(MIN(known, length) - 1, 0); after < length; after += BATCH) {
        g_autoptr(GPtrArray) records = qc_db_chain_export(source, origin, after, BATCH, error);
        if (!records)
            return FALSE;
        for (guint i = 0; i < records->len; i++) {
            gboolean is_new = FALSE;
            if (!add_record(db, records->pdata[i], TRUE, &is_new, error))
                return FALSE;
            *added += is_new;
        }
    }
    return TRUE;
}

static gboolean copy_texts(QcDb *db, QcDb *source, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(source, "SELECT text FROM texts");
    while (qc_statement_next(rows)) {
        if (!qc_db_merge_text(db, qc_statement_text(rows, 0), error))
            return FALSE;
    }
    return qc_statement_check(rows, error);
}

gboolean qc_db_merge(QcDb *db, QcDb *source, guint64 *added, GError **error)
{
    gint64 first_entry = 0;
    *added = 0;
    if (!qc_chain_next_entry(db, &first_entry, error))
        return FALSE;
    g_autoptr(QcStatement) chains =
        qc_db_query(source, "SELECT origin, length FROM chains ORDER BY chain");
    while (qc_statement_next(chains)) {
        if (!merge_chain(db, source, qc_statement_text(chains, 0), qc_statement_int(chains, 1),
                         added, error))
            return FALSE;
    }
    return qc_statement_check(chains, error) && copy_texts(db, source, error) &&
           finish(db, source, first_entry, error);
}

gboolean qc_db_merge_lot(QcDb *db, const char *lot_id, GError **error)
{
    return qc_order_lot(db, lot_id, error) && qc_tally_rebuild(db, lot_id, error);
}

#define DISPUTED                                                                                   \
    "SELECT lot_id FROM lot_events e WHERE kind = 'closed' AND (EXISTS (SELECT 1 FROM lot_events " \
    "WHERE lot_id = e.lot_id AND kind = 'closed' AND entry > e.entry) OR EXISTS (SELECT 1 FROM "   \
    "results WHERE lot_id = e.lot_id AND entry > e.entry AND NOT late))"

GPtrArray *qc_db_disputed_lots(QcDb *db, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT name FROM lots WHERE id IN (" DISPUTED ") ORDER BY name");
    return qc_statement_strings(rows, error);
}

gboolean qc_db_merge_revisit(QcDb *db, GError **error)
{
    gint64 chains = 0;
    if (!qc_db_get_int(db, &chains, error, "SELECT count(*) FROM chains"))
        return FALSE;
    if (chains < 2)
        return TRUE;
    g_autoptr(QcStatement) rows = qc_db_query(
        db, DISPUTED " UNION SELECT lot_id FROM lot_events e JOIN links USING (entry) "
                     "WHERE e.kind = 'decided' GROUP BY lot_id HAVING min(chain) < max(chain) "
                     "UNION SELECT lot_id FROM voids CROSS JOIN results r ON r.id = result_id "
                     "WHERE lot_id NOT NULL");
    g_autoptr(GPtrArray) lot_ids = qc_statement_strings(rows, error);
    for (guint i = 0; lot_ids && i < lot_ids->len; i++) {
        if (!qc_order_lot(db, lot_ids->pdata[i], error))
            return FALSE;
    }
    /* Such a lot counted twice in its supplier's history, which is now worked out when asked for.
     */
    return lot_ids && qc_tally_arrivals_end(db, NULL, lot_ids, error) &&
           qc_db_run(db, error,
                     "UPDATE switching_states SET severity = '' WHERE history IN (SELECT history "
                     "FROM lots WHERE id IN (SELECT lot_id FROM lot_events WHERE kind = 'closed' "
                     "GROUP BY lot_id HAVING count(*) > 1))");
}
