/* A record as a row of the hub's table `records`, in the binary form of PostgreSQL's COPY. */
#pragma once

#include "db/plant/hub_record.h"

/* The names of the columns in order, between commas. */
const char *qc_hub_row_columns(void);
/* The first of them, by number. */
enum {
    QC_HUB_ORIGIN,
    QC_HUB_POSITION,
    QC_HUB_PREVIOUS,
    QC_HUB_HASH,
    QC_HUB_SIMULATED,
    QC_HUB_BYTES,
};

/* COPY's data is a start, rows and an end. A record's row can be added only once. */
void qc_hub_rows_start(GString *out);
void qc_hub_rows_add(GString *out, QcHubRecord *record);
void qc_hub_rows_end(GString *out);

/* The name of the first column in which @cells, one for each, are not what @record gives; or NULL.
 */
char *qc_hub_row_difference(QcHubRecord *record, GBytes *const *cells);
