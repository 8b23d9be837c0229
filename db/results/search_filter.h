/* What both searches ask of a lot, and the way to the lots that match without reading the others.
 */
#pragma once

#include "db/core/statement.h"
#include "db/results/search.h"

/* Every statement of a search gets the same values, and leaves out of its SQL those not given:
 * ?1 lot, ?2 lot_id, ?3 supplier, ?4 serial, ?5 from, ?6 until, ?7 cursor, ?8 lots_before and
 * ?9 a limit, which it must use. */
typedef struct {
    QcDb *db;
    const QcSearch *search;
    gint64 cursor;
    gint64 lots_before; /* an entry */
    /* SQL on the lot `l`, each "" or starting with AND. */
    GString *conditions;
    GString *narrowing; /* picks the lots by an index, where that is quicker than going back */
} QcSearchFilter;

/* In a search of results, the period is theirs and the lot's state does not matter. */
QcSearchFilter qc_search_filter(QcDb *db, const QcSearch *search, gint64 cursor, gint64 lots_before,
                                gboolean of_lots);
void qc_search_filter_clear(QcSearchFilter *filter);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcSearchFilter, qc_search_filter_clear)

QcStatement *qc_search_filter_run(const QcSearchFilter *filter, const char *sql, guint limit);
/* The number that a statement gives, for choosing a way; -1 after a failure. */
gint64 qc_search_filter_ask(const QcSearchFilter *filter, guint limit, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
