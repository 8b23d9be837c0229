/* What a datasheet says, in the terms of a profile, and where it says so. */
#pragma once

#include "common/error.h"
#include "tests_seq/record/record.h"

typedef struct {
    char *written;    /* as in the file */
    char *text;       /* with plain dashes, blanks and letters: "uA" */
    guint number;     /* from 1 */
    guint page;       /* from 1; 0 if the text has no pages */
    gboolean is_note; /* it starts one, as "Note 7: " does */
} QcSheetLine;

typedef struct {
    const char *section, *key; /* the profile's; "" where that is what is in doubt */
    char *value;               /* as a profile writes it; "" if it could not be read */
    QcLimit limit;             /* the same in SI units, for a row of a table; else all NAN */
    char *doubt;               /* translated; NULL if the finding is sure */
    gboolean by_custom;        /* the table does not show the columns: they are the usual ones */
    char *conditions;          /* the row's and its notes', or "" */
    guint line, page;
    char *source; /* that line, with single blanks and no control characters */
} QcFinding;

GPtrArray *qc_findings_new(void);
/* Copies @value. The finding belongs to @findings. */
QcFinding *qc_findings_add(GPtrArray *findings, const char *section, const char *key,
                           const char *value, const QcSheetLine *line);
/* Unless it has a doubt already. */
void qc_finding_doubt(QcFinding *finding, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The sure one, or NULL. */
const QcFinding *qc_findings_get(const GPtrArray *findings, const char *section, const char *key);
/* Of sure findings with one section and key, keeps the first if all agree; else doubts them all. */
void qc_findings_reconcile(GPtrArray *findings);
