/* One line of a table, as words, figures, dashes and units, each with its place. */
#pragma once

#include "tests_seq/datasheet/findings.h"

typedef enum {
    QC_CELL_WORD,
    QC_CELL_CONDITION, /* "VCC = 12V", "Note 5", "100 %": it has digits, but is no value */
    QC_CELL_NUMBER,
    QC_CELL_DASH,
    QC_CELL_RANGE,     /* the sign in 3.5 ~ 4.2 */
    QC_CELL_TOLERANCE, /* the sign in 12 ± 0.5 */
    QC_CELL_UNIT,
    QC_CELL_MIN, /* these three in this order */
    QC_CELL_TYP,
    QC_CELL_MAX,
} QcCellKind;

typedef struct {
    QcCellKind kind;
    char *text; /* a number's with a decimal point; a unit's as qc_quantity_parse() takes it */
    const QcSheetLine *line;
    double middle; /* in characters from the start of the line */
    guint cell;    /* how many separators stand before it */
} QcCellToken;

GArray *qc_cell_tokens_new(void);
/* @separator parts the cells, besides tabs and bars: a comma, a semicolon or 0. */
GArray *qc_cell_tokens_read(const QcSheetLine *line, char separator);
/* Empties @from. */
void qc_cell_tokens_move(GArray *to, GArray *from);
guint qc_cell_tokens_count(const GArray *tokens, QcCellKind kind);
/* The texts of that kind, with blanks between them. */
char *qc_cell_tokens_join(const GArray *tokens, QcCellKind kind);

static inline const QcCellToken *qc_cell_token(const GArray *tokens, guint index)
{
    return &g_array_index(tokens, QcCellToken, index);
}
