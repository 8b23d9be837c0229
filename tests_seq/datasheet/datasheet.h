/* Reads a module's datasheet, as text or PDF. It stores nothing, and never guesses silently: what
 * is unsure or contradicts itself is a finding with a doubt. Any thread. */
#pragma once

#include "tests_seq/datasheet/findings.h"

typedef struct {
    char *name;
    char *guessed_encoding; /* or NULL */
    GPtrArray *findings;    /* QcFinding; at most one sure one for a section and key */
} QcDatasheet;

/* Takes up to 32 MiB and 200 pages of PDF, through Poppler's pdftotext, or 1 MiB and 20,000 lines
 * of text. @encoding as for qc_text_load(). */
QcDatasheet *qc_datasheet_load(const char *path, const char *encoding, GError **error);
/* A form feed starts a new page. */
QcDatasheet *qc_datasheet_parse(const char *name, const char *utf8, GError **error);
void qc_datasheet_free(QcDatasheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcDatasheet, qc_datasheet_free)
