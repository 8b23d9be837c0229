/* Lots or results that match a search, fetched a page at a time as the list is scrolled. It keeps
 * itself up to date while it is on screen.
 *
 * Signal: "picked", with the id of the selected lot or result, or NULL. It comes again whenever the
 * list has been read anew. */
#pragma once

#include "db/results/search.h"

#include <adwaita.h>

#define QC_TYPE_RECORD_LIST (qc_record_list_get_type())
G_DECLARE_FINAL_TYPE(QcRecordList, qc_record_list, QC, RECORD_LIST, AdwBin)

typedef enum {
    QC_LIST_LOTS,
    QC_LIST_RESULTS,
} QcListing;

/* Copies @search. @empty is the sentence for no match. */
void qc_record_list_search(QcRecordList *self, QcListing listing, const QcSearch *search,
                           const char *empty);
/* Keeps @id selected, even if it is not in the list. */
void qc_record_list_pick(QcRecordList *self, const char *id);
const char *qc_record_list_picked(QcRecordList *self);
/* Takes Up and Down; FALSE for any other key. */
gboolean qc_record_list_take_key(QcRecordList *self, guint keyval);
