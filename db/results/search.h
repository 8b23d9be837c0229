/* Lists, a page at a time. A page costs the same wherever it lies. */
#pragma once

#include "db/results/results.h"

/* NULL, "" and 0 match anything. */
typedef struct {
    const char *lot;          /* part of the name or of a reference, in any letter case */
    const char *lot_id;       /* exactly this lot */
    const char *supplier;     /* part of the name, in any letter case */
    const char *serial;       /* results: how it starts; lots: the whole serial of a unit in it */
    gint64 from_us, until_us; /* when tested or opened; @until_us is not included */
    gboolean open_only;       /* lots */
    gboolean cancelled;       /* lots: those, and not the others */
    gboolean failed_only;     /* results; no index helps, so keep to one lot */
} QcSearch;

/* Set *@cursor to 0 for the first page; each call moves it on. A page shorter than @limit is the
 * last. */

/* QcLot, newest first. */
GPtrArray *qc_db_search_lots(QcDb *db, const QcSearch *search, gint64 *cursor, guint limit,
                             GError **error);
/* QcStoredRecord with defects only, and `counted` left FALSE. Without a `lot_id` they lack their
 * defects, `first`, `retest` and `late` too, which would each cost a read from the disk. By serial
 * if one is given, else newest first (lot by lot, if a lot or supplier is given). */
GPtrArray *qc_db_search_results(QcDb *db, const QcSearch *search, gint64 *cursor, guint limit,
                                GError **error);
