#include "db/results/search_filter.h"

/* Fewer matches than this are always taken from their index. */
#define MANY 64
/* More are too, unless so many of the next lots match that going through those is quicker. */
#define NEXT_LOTS 12
#define ENOUGH_OF_THEM 3

/* One thing that is asked of a lot. */
typedef struct {
    const char *condition; /* on the lot `l` */
    const char *entries;   /* of at least the lots that meet it, from an index */
    const char *newest;    /* of those before ?8, where that takes less than reading them all */
} Criterion;

#define PART "substr(lower(?1), 1, 32)"
static const Criterion by_name = {
    "(instr(lower(l.name), lower(?1)) OR EXISTS (SELECT 1 FROM lot_references "
    "WHERE entry = l.entry AND instr(lower(value), lower(?1))))",
    "SELECT entry FROM lot_name_parts WHERE part BETWEEN " PART " AND " PART " || char(1114111)",
};
static const Criterion by_supplier = {
    "instr(lower(l.supplier), lower(?3))",
    "SELECT entry FROM lot_suppliers s CROSS JOIN lots ON supplier = s.name "
    "WHERE instr(lower(s.name), lower(?3))",
    "SELECT (SELECT max(entry) FROM lots WHERE supplier = s.name AND entry < ?8) AS entry "
    "FROM lot_suppliers s WHERE instr(lower(s.name), lower(?3))",
};
static const Criterion by_id = { "l.id = ?2", "SELECT entry FROM lots WHERE id = ?2" };
static const Criterion by_period = {
    "+l.time_us >= ?5 AND +l.time_us < ?6",
    "SELECT entry FROM lots INDEXED BY lots_by_time WHERE time_us >= ?5 AND time_us < ?6",
};
static const Criterion by_being_open = {
    "(SELECT state FROM lot_tallies WHERE lot_id = l.id) = 'open'",
    "SELECT entry FROM lot_tallies CROSS JOIN lots ON id = lot_id WHERE state = 'open'",
};

static const char *given(const char *text)
{
    return text && *text ? text : NULL;
}

QcStatement *qc_search_filter_run(const QcSearchFilter *filter, const char *sql, guint limit)
{
    const QcSearch *search = filter->search;
    return qc_db_query(filter->db, sql, search->lot, search->lot_id, search->supplier,
                       search->serial, search->from_us,
                       search->until_us ? search->until_us : G_MAXINT64, filter->cursor,
                       filter->lots_before, (int)MIN(limit, G_MAXINT));
}

gint64 qc_search_filter_ask(const QcSearchFilter *filter, guint limit, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *sql = g_strdup_vprintf(format, values);
    va_end(values);
    gint64 found = 0;
    return qc_statement_finish(qc_search_filter_run(filter, sql, limit), &found, NULL) ? found : -1;
}

static gboolean next_lots_match(const QcSearchFilter *filter)
{
    return qc_search_filter_ask(filter, NEXT_LOTS,
                                "SELECT count(*) FROM (SELECT * FROM lots WHERE entry < ?8 "
                                "ORDER BY entry DESC LIMIT ?9) l WHERE 1%s",
                                filter->conditions->str) >= ENOUGH_OF_THEM;
}

/* As for last year's names, or a former supplier. */
static gboolean skip_to_matches(QcSearchFilter *filter, const Criterion *criterion)
{
    /* On the first page the bound holds for all, and asking would take a third of the time. */
    const char *bound = filter->lots_before < G_MAXINT64 ? "+entry < ?8" : "1";
    gint64 newest =
        qc_search_filter_ask(filter, 1, "SELECT max(+entry) FROM (%s) WHERE %s LIMIT ?9",
                             criterion->newest ? criterion->newest : criterion->entries, bound);
    if (newest >= 0)
        filter->lots_before = newest + 1;
    return next_lots_match(filter);
}

QcSearchFilter qc_search_filter(QcDb *db, const QcSearch *search, gint64 cursor, gint64 lots_before,
                                gboolean of_lots)
{
    const Criterion *const criteria[] = {
        given(search->lot_id) ? &by_id : NULL,
        given(search->lot) ? &by_name : NULL,
        given(search->supplier) ? &by_supplier : NULL,
        of_lots && (search->from_us || search->until_us) ? &by_period : NULL,
        of_lots && (search->open_only || search->cancelled) ? &by_being_open : NULL,
    };
    QcSearchFilter filter = { db,
                              search,
                              cursor,
                              lots_before ? lots_before : G_MAXINT64,
                              g_string_new(NULL),
                              g_string_new(NULL) };
    const Criterion *rarest = NULL;
    gint64 fewest = G_MAXINT64;
    for (gsize i = 0; i < G_N_ELEMENTS(criteria); i++) {
        if (!criteria[i])
            continue;
        g_string_append_printf(filter.conditions, " AND %s", criteria[i]->condition);
        gint64 matches = qc_search_filter_ask(&filter, MANY, "SELECT count(*) FROM (%s LIMIT ?9)",
                                              criteria[i]->entries);
        if (matches < fewest) {
            rarest = criteria[i];
            fewest = matches;
        }
    }
    if (rarest &&
        (fewest < MANY || (!next_lots_match(&filter) && !skip_to_matches(&filter, rarest))))
        g_string_printf(filter.narrowing, " AND l.entry IN (%s)", rarest->entries);
    return filter;
}

void qc_search_filter_clear(QcSearchFilter *filter)
{
    g_string_free(filter->conditions, TRUE);
    g_string_free(filter->narrowing, TRUE);
}
