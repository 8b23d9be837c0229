/* A supplier's delivery list, as CSV, TSV or XLSX, and the lots that it opens. */
#pragma once

#include "common/date.h"
#include "station/station.h"

#define QC_PACKING_LIMIT_LOTS 10000

/* All zero detects everything. */
typedef struct {
    const char *encoding;   /* the user's override, or NULL */
    QcDateOrder date_order; /* for dates such as 03/04/2026 */
    const char *supplier;   /* for rows that name none, or NULL */
    const char *sheet;      /* the workbook's sheet to read, or NULL to find it */
    gboolean dry_run;       /* qc_lots_import() checks everything and stores nothing */
} QcImportOptions;

typedef struct {
    guint line; /* of a text file, or the row of a sheet */
    char *lot;
    char *part; /* as written; after qc_lots_import(), the module's id */
    char *supplier;
    char *date; /* YYYY-MM-DD, or NULL */
    guint quantity;
    gboolean added; /* qc_lots_import() opened the lot; FALSE if it was there already */
} QcPackingEntry;

typedef struct {
    char *name;             /* the file, as it stands in messages */
    GPtrArray *deliveries;  /* QcPackingEntry, in file order, one per lot */
    GPtrArray *notes;       /* sentences to show the user: the guessed encoding, skipped rows */
    char *guessed_encoding; /* or NULL */
    guint added;            /* lots that qc_lots_import() opened */
} QcPackingList;

/* Reads without touching a database. The error has one line, "FILE:LINE: cause", for every fault.
 * @options may be NULL. */
QcPackingList *qc_packing_list_parse(const char *name, GBytes *contents,
                                     const QcImportOptions *options, GError **error);
void qc_packing_list_free(QcPackingList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPackingList, qc_packing_list_free)

/* Opens a lot for every row of the file, or for none; errors as above. A lot that is stored with
 * the same details is left alone, and one stored with other details is a fault. Blocks. */
QcPackingList *qc_lots_import(QcStation *station, const char *path, const QcImportOptions *options,
                              GError **error);
