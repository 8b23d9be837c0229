#include "db/chain/verify.h"

#include "db/chain/chain.h"
#include "db/chain/order.h"
#include "db/chain/trust.h"
#include "db/core/migrate.h"
#include "db/lots/shared.h"
#include "db/lots/tally.h"

#define CREATE_VIEW "CREATE VIEW "

static void free_summary(gpointer data)
{
    QcChainSummary *summary = data;
    g_free(summary->origin);
    g_free(summary->head);
    g_free(summary);
}

void qc_verification_free(QcVerification *verification)
{
    if (!verification)
        return;
    g_ptr_array_unref(verification->chains);
    g_free(verification->problem);
    g_free(verification->record_id);
    g_free(verification);
}

QcVerification *qc_verification_new(const char *problem)
{
    QcVerification *verification = g_new0(QcVerification, 1);
    verification->chains = g_ptr_array_new_with_free_func(free_summary);
    verification->problem = g_strdup(problem);
    return verification;
}

/* How far a chain has been followed. */
typedef struct {
    gint64 position;
    GBytes *hash;
    char *name; /* of the record at that position */
} Progress;

static void free_progress(gpointer data)
{
    Progress *progress = data;
    g_bytes_unref(progress->hash);
    g_free(progress->name);
    g_free(progress);
}

typedef struct {
    QcDb *db;
    QcVerification *found;
    GHashTable *progress; /* by origin */
} Check;

G_GNUC_PRINTF(3, 4)
static void report(Check *check, const char *record_id, const char *format, ...)
{
    if (check->found->problem)
        return;
    va_list values;
    va_start(values, format);
    check->found->problem = g_strdup_vprintf(format, values);
    va_end(values);
    check->found->record_id = g_strdup(record_id);
}

static Progress *progress_of(Check *check, const char *origin)
{
    Progress *progress = g_hash_table_lookup(check->progress, origin);
    if (!progress) {
        progress = g_new(Progress, 1);
        *progress = (Progress){ 0, g_bytes_new(NULL, 0), g_strdup("the start of its chain") };
        g_hash_table_insert(check->progress, g_strdup(origin), progress);
    }
    return progress;
}

static gboolean check_structure(Check *check, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(check->db, "PRAGMA integrity_check(1)");
    if (qc_statement_next(row) && g_strcmp0(qc_statement_text(row, 0), "ok") != 0)
        report(check, NULL, "the file is damaged: %s", qc_statement_text(row, 0));
    return qc_statement_check(row, error);
}

static gboolean check_link(Check *check, const QcChainLink *link, GBytes *stored_hash,
                           GError **error)
{
    Progress *progress = progress_of(check, link->origin);
    g_autofree char *name =
        g_strdup_printf("%s \"%s\" (%s)", link->kind->noun, link->subject, link->id);
    if (link->position != progress->position + 1) {
        report(check, NULL,
               "record %" G_GINT64_FORMAT " was removed: it stood after %s and before %s",
               progress->position + 1, progress->name, name);
        return TRUE;
    }
    g_autoptr(GBytes) hash = qc_chain_hash(check->db, link, progress->hash, error);
    if (!hash)
        return FALSE;
    if (!stored_hash || !g_bytes_equal(hash, stored_hash)) {
        g_autoptr(QcStatement) rows = qc_chain_rows(check->db, link->kind, 0, link->entry);
        report(check, link->id, "record %" G_GINT64_FORMAT ", %s, was %s", link->position, name,
               qc_statement_next(rows) ? "edited" : "removed");
        return qc_statement_check(rows, error);
    }
    g_bytes_unref(progress->hash);
    g_free(progress->name);
    *progress =
        (Progress){ link->position, g_bytes_ref(link->whole_hash ?: hash), g_steal_pointer(&name) };
    check->found->partial += link->whole_hash != NULL;
    check->found->records++;
    return TRUE;
}

static gboolean check_links(Check *check, GError **error)
{
    g_autoptr(QcStatement) rows = qc_chain_links(check->db, NULL, 0);
    while (!check->found->problem && qc_statement_next(rows)) {
        g_autoptr(GBytes) hash = NULL;
        QcChainLink link = qc_chain_read_link(rows, &hash);
        g_autoptr(GBytes) kept_hash = qc_chain_kept_hash(rows);
        if (!link.kind || !link.origin)
            report(check, link.id, "the link of record %s was edited", link.id);
        else if (!check_link(check, &link, kept_hash, error))
            return FALSE;
    }
    return qc_statement_check(rows, error);
}

static gboolean check_heads(Check *check, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        check->db, "SELECT origin, own, length, lower(hex(head)), head FROM chains ORDER BY chain");
    while (qc_statement_next(rows)) {
        QcChainSummary *chain = g_new(QcChainSummary, 1);
        *chain = (QcChainSummary){ qc_statement_dup(rows, 0), qc_statement_int(rows, 1) != 0,
                                   qc_statement_int(rows, 2), qc_statement_dup(rows, 3) };
        g_ptr_array_add(check->found->chains, chain);
        g_autoptr(GBytes) head = qc_statement_bytes(rows, 4);
        const Progress *progress = progress_of(check, chain->origin);
        if (progress->position != chain->length || !head || !g_bytes_equal(head, progress->hash))
            report(check, NULL, "the end of a chain was removed or changed, after %s",
                   progress->name);
    }
    return qc_statement_check(rows, error);
}

static gboolean check_for_strays(Check *check, GError **error)
{
    for (const QcChainKind *kind = qc_chain_kinds; kind->table; kind++) {
        for (const char *const *table = kind->tables; *table; table++) {
            g_autofree char *sql =
                g_strconcat("SELECT entry FROM ", *table,
                            " t GROUP BY entry HAVING NOT EXISTS (SELECT 1 FROM links "
                            "WHERE links.entry = t.entry AND links.kind = ?) LIMIT 1",
                            NULL);
            g_autoptr(QcStatement) row = qc_db_query(check->db, sql, kind->table);
            if (qc_statement_next(row))
                report(check, NULL, "entry %s of the table %s was added outside the chain",
                       qc_statement_text(row, 0), *table);
            if (!qc_statement_check(row, error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean check_texts(Check *check, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        check->db,
        "SELECT used, text, id, subject FROM (SELECT used, min(entry) AS entry FROM ("
        "SELECT profile_hash AS used, min(entry) AS entry FROM results GROUP BY 1 UNION ALL "
        "SELECT sequence_hash, min(entry) FROM results GROUP BY 1 UNION ALL "
        "SELECT profile_hash, min(entry) FROM lots GROUP BY 1) WHERE used NOT NULL GROUP BY 1) "
        "JOIN links USING (entry) LEFT JOIN texts ON texts.hash = used ORDER BY entry");
    while (qc_statement_next(rows)) {
        const char *text = qc_statement_text(rows, 1);
        g_autoptr(GBytes) used = qc_statement_bytes(rows, 0);
        g_autoptr(GBytes) hash = text ? qc_text_hash(text) : NULL;
        if (!hash || !g_bytes_equal(hash, used))
            report(check, qc_statement_text(rows, 2),
                   "the profile or sequence first used by \"%s\" (%s) was %s",
                   qc_statement_text(rows, 3), qc_statement_text(rows, 2),
                   text ? "edited" : "removed");
    }
    return qc_statement_check(rows, error);
}

static gboolean check_tallies(Check *check, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(check->db, "SELECT id, name FROM lots ORDER BY entry");
    while (!check->found->problem && qc_statement_next(rows)) {
        gboolean agrees = FALSE;
        if (!qc_tally_audit(check->db, qc_statement_text(rows, 0), &agrees, error))
            return FALSE;
        if (!agrees)
            report(check, qc_statement_text(rows, 0),
                   "the totals of lot \"%s\" do not follow from its records",
                   qc_statement_text(rows, 1));
    }
    return qc_statement_check(rows, error);
}

/* Accounts are not records, but each change to one is. */
static gboolean check_accounts(Check *check, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        check->db,
        "WITH stored AS (SELECT name, role, disabled FROM accounts), "
        "recorded AS (SELECT name, role, disabled FROM (SELECT d.subject AS name, body ->> 'role' "
        "AS role, "
        " body ->> 'disabled' AS disabled, max(entry) FROM documents d JOIN links USING (entry) "
        " JOIN chains USING (chain) WHERE d.kind = 'account' AND own AND role NOT NULL GROUP BY "
        "1)) "
        "SELECT name FROM (SELECT * FROM stored EXCEPT SELECT * FROM recorded) UNION "
        "SELECT name FROM (SELECT * FROM recorded EXCEPT SELECT * FROM stored)");
    if (qc_statement_next(row))
        report(check, NULL, "the account of \"%s\" was added, changed or removed without a record",
               qc_statement_text(row, 0));
    return qc_statement_check(row, error);
}

/* An edited view would change the counts without touching a record. */
static gboolean check_views(Check *check, GError **error)
{
    g_auto(GStrv) scripts = qc_db_schema_scripts();
    g_autofree char *schema = g_strjoinv("", scripts);
    for (const char *at = schema; (at = strstr(at, CREATE_VIEW)); at++) {
        const char *start = at + strlen(CREATE_VIEW);
        g_autofree char *name = g_strndup(start, strcspn(start, " \n"));
        g_autofree char *replaced = g_strconcat("DROP VIEW ", name, ";", NULL);
        g_autofree char *view = g_strndup(at, strcspn(at, ";"));
        gint64 intact = 0;
        if (!qc_db_get_int(check->db, &intact, error,
                           "SELECT 1 FROM sqlite_schema WHERE name = ? AND sql = ?", name, view))
            return FALSE;
        if (!intact && !strstr(at, replaced))
            report(check, NULL, "the view %s was edited or removed", name);
    }
    return TRUE;
}

/* Entries are not hashed, but decide which of a unit's verdicts is its first. */
static gboolean check_order(Check *check, GError **error)
{
    gint64 entry = 0;
    if (!qc_order_audit(check->db, &entry, error))
        return FALSE;
    g_autoptr(QcStatement) row =
        qc_db_query(check->db, "SELECT id, subject FROM links WHERE entry = ?", entry);
    if (entry && qc_statement_next(row))
        report(check, qc_statement_text(row, 0),
               "the record \"%s\" (%s) was moved out of its order", qc_statement_text(row, 1),
               qc_statement_text(row, 0));
    return qc_statement_check(row, error);
}

/* A sync works these tables out, so they may lag behind what was stored after it. */
static gboolean check_plant(Check *check, GError **error)
{
    gint64 settled = 0;
    gboolean trust_agrees = FALSE;
    g_autofree char *lot = NULL;
    if (!qc_db_get_int(
            check->db, &settled, error,
            "SELECT settled_through >= (SELECT max(entry) FROM links) FROM plant_member"))
        return FALSE;
    if (!settled)
        return TRUE;
    if (!qc_trust_audit(check->db, &trust_agrees, error) ||
        !qc_db_duplicates_audit(check->db, &lot, error))
        return FALSE;
    if (!trust_agrees)
        report(check, NULL, "the list of trusted stations does not follow from the records");
    if (lot)
        report(check, NULL, "the duplicates of lot \"%s\" do not follow from the records", lot);
    return TRUE;
}

QcVerification *qc_db_verify(QcDb *db, GError **error)
{
    static gboolean (*const checks[])(Check *, GError **) = {
        check_structure, check_links, check_heads,   check_for_strays, check_texts,
        check_views,     check_order, check_tallies, check_accounts,   check_plant,
    };
    g_autoptr(QcTransaction) view = qc_db_begin_read(db, error);
    if (!view)
        return NULL;
    g_autoptr(GHashTable) progress =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_progress);
    Check check = { db, qc_verification_new(NULL), progress };
    for (gsize i = 0; i < G_N_ELEMENTS(checks) && !check.found->problem; i++) {
        g_autoptr(GError) failure = NULL;
        if (checks[i](&check, &failure))
            continue;
        if (!qc_db_error_is_damage(failure)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            qc_verification_free(check.found);
            return NULL;
        }
        report(&check, NULL, "the file cannot be read through: %s", failure->message);
    }
    return check.found;
}

gboolean qc_db_holds_hash(QcDb *db, const char *hexadecimal, gboolean *holds, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(
        db, &found, error,
        "SELECT 1 FROM links l WHERE hex(hash) = upper(?) AND NOT EXISTS (SELECT 1 FROM links "
        "WHERE chain = l.chain AND position <= l.position AND kept_hash NOT NULL) LIMIT 1",
        hexadecimal);
    *holds = found != 0;
    return read;
}
