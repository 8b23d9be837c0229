#include "db/chain/documents.h"

#include "db/chain/chain.h"

#define IN_FORCE " id NOT IN (SELECT id FROM held_records) "
#define COLUMNS "id, kind, subject, simulated, station, who, time_us, utc_offset_s, body"
#define MERGED "(SELECT NOT own FROM links JOIN chains USING (chain) WHERE entry = documents.entry)"

void qc_document_free(QcDocument *document)
{
    if (!document)
        return;
    g_free(document->id);
    g_free(document->kind);
    g_free(document->subject);
    qc_stamp_clear(&document->stamp);
    g_free(document->body);
    g_clear_pointer(&document->attachment, g_bytes_unref);
    g_free(document);
}

gboolean qc_db_document_add(QcDb *db, const QcDocument *document, GError **error)
{
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *subject = g_strconcat(document->kind, " ", document->subject, NULL);
    gint64 entry = 0;
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    return transaction && qc_chain_next_entry(db, &entry, error) &&
           qc_db_insert(db, error, "documents", "entry, " COLUMNS ", attachment, hardware", entry,
                        id, document->kind, document->subject, !!document->simulated,
                        QC_STAMP_VALUES(&document->stamp), document->body, document->attachment,
                        document->hardware) &&
           qc_chain_seal(db, "documents", entry, id, subject, error) &&
           qc_transaction_commit(transaction, error);
}

static QcDocument *read_document(QcStatement *row)
{
    QcDocument *document = g_new(QcDocument, 1);
    *document = (QcDocument){ .id = qc_statement_dup(row, 0),
                              .kind = qc_statement_dup(row, 1),
                              .subject = qc_statement_dup(row, 2),
                              .simulated = qc_statement_int(row, 3) != 0,
                              .stamp = qc_statement_stamp(row, 4),
                              .body = qc_statement_dup(row, 8),
                              .attachment = qc_statement_bytes(row, 9),
                              .merged = qc_statement_int(row, 10) != 0 };
    return document;
}

gboolean qc_db_document_latest(QcDb *db, const char *kind, const char *subject, gboolean simulated,
                               QcDocument **document, GError **error)
{
    g_autoptr(QcStatement) row =
        qc_db_query(db,
                    "SELECT " COLUMNS ", attachment, " MERGED " FROM documents "
                    "WHERE kind = ? AND subject = ? AND simulated = ? AND" IN_FORCE
                    "ORDER BY entry DESC LIMIT 1",
                    kind, subject, !!simulated);
    *document = qc_statement_next(row) ? read_document(row) : NULL;
    return qc_statement_check(row, error);
}

/* The part of a meter calibration is the bridge's serial, and "" where that is not known. */
gboolean qc_db_document_of_socket(QcDb *db, const char *kind, const QcSocketSubject *subject,
                                  gboolean simulated, QcDocument **document, GError **error)
{
    g_autofree char *part = g_strconcat("/", subject->part, NULL);
    g_autofree char *place = g_strdup_printf("/%u%s", subject->socket, part);
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT " COLUMNS ", attachment, " MERGED
        " FROM documents WHERE entry = (SELECT entry FROM documents d "
        "CROSS JOIN links l USING (entry, id) CROSS JOIN chains USING (chain) WHERE d.kind = ?1 "
        "AND simulated = ?2 AND (substr(d.subject, -length(?3)) = ?3 "
        "OR (?3 = '/' AND ?6 IS NULL AND hardware NOT NULL)) AND" IN_FORCE "AND CASE "
        "WHEN hardware NOT NULL AND ?6 NOT NULL THEN hardware = ?6 WHEN ?3 = '/' || ?6 THEN 1 "
        "ELSE d.subject = ?5 || ?4 OR (own AND (hardware NOT NULL "
        "OR substr(d.subject, -length(?4)) = ?4)) END ORDER BY order_us DESC, entry DESC LIMIT 1)",
        kind, !!simulated, part, place, subject->station, subject->hardware);
    *document = qc_statement_next(row) ? read_document(row) : NULL;
    return qc_statement_check(row, error);
}

GPtrArray *qc_db_document_list(QcDb *db, const char *kind, const char *subject, gboolean simulated,
                               GError **error)
{
    g_autofree char *sql =
        g_strconcat("SELECT " COLUMNS ", NULL, " MERGED " FROM documents WHERE kind = ? AND ",
                    subject ? "subject = ?" : "? IS NULL",
                    " AND ? IN (simulated, -1) AND" IN_FORCE "ORDER BY entry", NULL);
    g_autoptr(QcStatement) rows =
        qc_db_query(db, sql, kind, subject, CLAMP(simulated, QC_ANY_BENCH, TRUE));
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func((GDestroyNotify)qc_document_free);
    while (qc_statement_next(rows))
        g_ptr_array_add(list, read_document(rows));
    return qc_statement_check(rows, error) ? g_steal_pointer(&list) : NULL;
}

QcDocument *qc_db_document_load(QcDb *db, const char *id, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db, "SELECT " COLUMNS ", attachment, " MERGED " FROM documents WHERE id = ?", id);
    if (qc_statement_next(row))
        return read_document(row);
    if (qc_statement_check(row, error))
        qc_fail(error, QC_ERROR_NOT_FOUND, "there is no document %s", id);
    return NULL;
}
