/* How stored units would have fared under a draft's limits. Only readings that were judged by a
 * profile's figure are judged again; every other finding stands. */
#pragma once

#include "station/recipes/revisions.h"

typedef struct {
    guint units; /* the newest of the module, as in its statistics */
    guint would_fail, would_pass;
} QcRejudged;

/* @history is the module's, as QcRevision. */
gboolean qc_recipe_rejudge(QcStation *station, const QcProfile *draft, const GPtrArray *history,
                           QcRejudged *rejudged, GError **error) QC_MUST_CHECK;
/* A sentence, translated; NULL if there are no units. */
char *qc_rejudged_words(const QcRejudged *rejudged);
