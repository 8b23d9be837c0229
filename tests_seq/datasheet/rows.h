/* The rows of a datasheet's tables, put together from its lines. A row may be one line, wrap around
 * the line with its figures, or have a line for each cell. */
#pragma once

#include "tests_seq/datasheet/line_tokens.h"

typedef enum { QC_TABLE_NONE, QC_TABLE_ABSOLUTE, QC_TABLE_OPERATING } QcTableKind;

/* A table's line of headings. */
typedef struct {
    guint count;       /* of columns of figures; 0 if there is no such line */
    guint roles[3];    /* from left to right: 0 for min, 1 for typ, 2 for max */
    double middles[3]; /* as in QcCellToken */
    guint cells[3];
    double unit_middle;                   /* NAN if there is no such column */
    guint separators;                     /* in the line */
    gboolean lined_up;                    /* by runs of blanks */
    gboolean condition_first, more_after; /* other columns, that may hold a dash */
    char separator;
} QcTableHead;

typedef struct {
    QcTableKind table;
    QcTableHead head;
    GArray *tokens;             /* of the line or lines with the figures */
    GArray *around;             /* of the lines that its name and conditions wrap to */
    gboolean dashed_conditions; /* in this table an empty condition is a dash too */
} QcSheetRow;

/* An array of QcSheetRow, which borrow @lines. */
GArray *qc_sheet_rows_read(const GArray *lines);
gboolean qc_sheet_is_note(const char *text);
/* The text of the first note @number that follows @line, or NULL. */
const char *qc_sheet_note(const GArray *lines, const QcSheetLine *line, guint number);
