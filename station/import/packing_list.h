/* A supplier's packing list, as CSV, TSV or XLSX, and the lots that it opens. */
#pragma once

#include "common/date.h"
#include "db/lots/references.h"
#include "station/station.h"

#define QC_PACKING_LIMIT_LOTS 10000

typedef enum {
    QC_COLUMN_LOT,
    QC_COLUMN_PART,
    QC_COLUMN_QUANTITY,
    QC_COLUMN_SUPPLIER,
    QC_COLUMN_DATE,
    QC_COLUMN_UNIT,
    QC_COLUMN_CARTON,  /* its number, or a range of them */
    QC_COLUMN_CARTONS, /* how many */
    QC_COLUMN_PER_CARTON,
    QC_COLUMN_BACKORDER,
    QC_COLUMN_MOVEMENT,  /* an ERP's movement type */
    QC_COLUMN_REFERENCE, /* one column for each QcReference */
    QC_COLUMN_COUNT = QC_COLUMN_REFERENCE + QC_REFERENCE_COUNT,
} QcPackingColumn;
/* The word that `--column` takes, and the name for people, translated. */
const char *qc_column_key(QcPackingColumn column);
const char *qc_column_title(QcPackingColumn column);

/* What rows mean that give the same lot again, with nothing to tell them apart. */
typedef enum { QC_REPEATS_UNKNOWN, QC_REPEATS_ADD, QC_REPEATS_ONCE } QcRepeats;

/* All zero detects everything. */
typedef struct {
    const char *encoding;   /* the user's override, or NULL */
    QcDateOrder date_order; /* for dates such as 03/04/2026 */
    const char *sheet;      /* the workbook's sheet to read, or NULL to find it */
    /* For rows that give none; each may be NULL. */
    const char *supplier, *delivered, *references[QC_REFERENCE_COUNT];
    /* The heading of each column; NULL to detect it, "" for none. They are remembered. */
    const char *columns[QC_COLUMN_COUNT];
    const char *const *parts; /* "NUMBER=MODULE", NULL-terminated, or NULL. They are remembered */
    QcRepeats repeats;
    gboolean only_known; /* leave out the parts that have no profile */
    gboolean dry_run;    /* qc_lots_import() checks everything and stores nothing */
} QcImportOptions;
/* Takes "FIELD=HEADING", which must outlive @options. */
gboolean qc_import_options_map(QcImportOptions *options, const char *mapping, GError **error)
    QC_MUST_CHECK;

typedef struct {
    guint line; /* of a text file, or the row of a sheet; the first of the lot's */
    char *lot;  /* as written; after qc_lots_import(), the name that the lot has here */
    char *part; /* as written; after qc_lots_import(), the module's id */
    char *supplier;
    char *date; /* YYYY-MM-DD, or NULL */
    char *references[QC_REFERENCE_COUNT];
    guint quantity;
    gboolean added; /* qc_lots_import() opened the lot; FALSE if it was there already */
} QcPackingEntry;

typedef struct {
    char *name;             /* the file, as it stands in messages */
    GPtrArray *deliveries;  /* QcPackingEntry, in file order, one per lot */
    GPtrArray *notes;       /* sentences to show the user: the guessed encoding, skipped rows */
    GPtrArray *left_out;    /* the parts that have no profile, each once */
    char *guessed_encoding; /* or NULL */
    guint added;            /* lots that qc_lots_import() opened */
    /* How the columns were read: the headings, the first row under them, and the place of each
     * column among them or -1. The first two are NULL until a heading row is found. */
    GStrv headings, examples;
    int columns[QC_COLUMN_COUNT];
    char *problem; /* of qc_lots_preview(): why it would be refused, or NULL */
} QcPackingList;

/* Reads without touching a database, and takes every part for known. The error has one line,
 * "FILE:LINE: cause", for every fault. @options may be NULL. */
QcPackingList *qc_packing_list_parse(const char *name, GBytes *contents,
                                     const QcImportOptions *options, GError **error);
void qc_packing_list_free(QcPackingList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPackingList, qc_packing_list_free)

/* Opens every lot of the file, or none; errors as above. A delivery that is stored with the same
 * details is left alone, and another delivery of a stored lot code gets a name of its own. Blocks.
 */
QcPackingList *qc_lots_import(QcStation *station, const char *path, const QcImportOptions *options,
                              GError **error);
/* A dry run that always returns what it has understood, with any refusal in its `problem`. */
QcPackingList *qc_lots_preview(QcStation *station, const char *path,
                               const QcImportOptions *options);
