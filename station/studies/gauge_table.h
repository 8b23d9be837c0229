/* Which column of a table of readings is which. */
#pragma once

#include "station/import/table/table.h"

typedef enum {
    QC_GAUGE_PART,
    QC_GAUGE_OPERATOR,
    QC_GAUGE_SOCKET,
    QC_GAUGE_TRIAL,
    QC_GAUGE_VALUE,
    QC_GAUGE_IGNORED, /* a row number, a date, a remark, a mean or a range */
    QC_GAUGE_UNKNOWN,
} QcGaugeField;

/* What a column of readings has in its heading, beside the readings. */
typedef struct {
    int place;
    const char *part; /* where each part has a column; else NULL */
} QcReadingColumn;

typedef struct {
    const QcSheet *sheet;
    guint heading;               /* index of the row */
    int columns[QC_GAUGE_VALUE]; /* -1 if absent */
    GArray *readings;            /* QcReadingColumn: one, or one for each trial or part */
    char *unit;                  /* as in "Value (mA)", or NULL */
} QcGaugeTable;

void qc_gauge_table_clear(QcGaugeTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcGaugeTable, qc_gauge_table_clear)

gboolean qc_gauge_is_heading(const char *text);
/* "Average", "Range" and their kind, as a heading or as the label of a row. */
gboolean qc_gauge_is_summary(const char *text);
/* @mappings: "FIELD=HEADING", NULL-terminated, or NULL. A column that is not understood is an error
 * if it could change the result, and otherwise gets a sentence in @notes. */
gboolean qc_gauge_table_find(const QcWorkbook *book, const char *const *mappings,
                             QcGaugeTable *table, GPtrArray *notes, GError **error) QC_MUST_CHECK;
