/* Tables from CSV, TSV and XLSX files, told apart by their contents. */
#pragma once

#include "common/error.h"

#define QC_TABLE_LIMIT_BYTES (8 * 1024 * 1024)
#define QC_TABLE_LIMIT_ROWS 20000 /* that are not empty */
#define QC_TABLE_LIMIT_COLUMNS 256
#define QC_TABLE_LIMIT_CELLS 1000000 /* in the whole file */
#define QC_TABLE_LIMIT_CELL_BYTES 4096
#define QC_TABLE_HEADING_ROWS 50 /* the headings stand within this many rows that are not empty */

typedef enum {
    QC_CELL_TEXT, /* every cell of a text file */
    QC_CELL_NUMBER,
    QC_CELL_DATE,  /* the text is YYYY-MM-DD */
    QC_CELL_ERROR, /* #REF! and its kind, or a formula that was never calculated */
} QcCellKind;

typedef struct {
    const char *text; /* trimmed; a number keeps the leading zeros that its format shows */
    QcCellKind kind;
    double number;
} QcCell;

typedef struct {
    guint line; /* from 1 */
    gboolean hidden;
    GArray *cells; /* QcCell */
} QcRow;

typedef struct {
    char *name;      /* NULL for a text file */
    GPtrArray *rows; /* QcRow; empty ones are left out */
} QcSheet;

typedef struct {
    char *name;             /* the file, as it stands in messages */
    GPtrArray *sheets;      /* QcSheet; a text file has one */
    char *guessed_encoding; /* or NULL */
    char separator;         /* of a text file; else 0 */
    gboolean from_1904;     /* the workbook counts its days from 1904 */
    GStringChunk *strings;
    guint cell_count;
} QcWorkbook;

typedef struct {
    const char *encoding; /* as for qc_text_decode() */
    const char *sheet;    /* the only sheet to read, or NULL for all that are not hidden */
    /* A text file's separator is the one that puts most known headings in one row, which a title or
     * decimal commas cannot mislead. */
    gboolean (*is_heading)(const char *text);
} QcTableOptions;

QcWorkbook *qc_workbook_read(const char *name, GBytes *contents, const QcTableOptions *options,
                             GError **error);
void qc_workbook_free(QcWorkbook *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcWorkbook, qc_workbook_free)

/* An empty cell where @column lies outside the row. */
const QcCell *qc_row_cell(const QcRow *row, int column);
