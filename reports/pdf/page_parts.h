/* The parts that the reports are made of. */
#pragma once

#include "reports/pdf/pages.h"
#include "tests_seq/record/caveats.h"

void qc_pages_title(QcPages *pages, const char *title, const char *subtitle);
/* Goes to a new page unless @kept points of what follows fit under it. */
void qc_pages_heading(QcPages *pages, const char *text, double kept);
/* @colour NULL: ink. */
void qc_pages_text(QcPages *pages, const QcColour *colour, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Small print under a table or chart. */
void qc_pages_note(QcPages *pages, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The outcome in large letters on @colour, with its caveats and a line of explanation. That
 * it is simulated stands in the running head. */
void qc_pages_banner(QcPages *pages, const QcColour *colour, const char *outcome, QcCaveats caveats,
                     const char *why);

/* A name and its value. A fact with no @value shows a dash. */
typedef struct {
    const char *name, *value;
    const QcColour *colour;
} QcPageFact;
/* In one or two columns, read across. */
void qc_pages_facts(QcPages *pages, guint columns, const QcPageFact *facts, guint count);

/* Lines for name, signature and date, at the foot of this page, under each of the NULL-terminated
 * @roles. */
void qc_pages_signatures(QcPages *pages, const char *const *roles);

/* A grid of captioned charts. Set the first two members and leave the rest zero. */
typedef struct {
    guint columns;
    double height;
    guint taken;
    QcBox strip;
} QcFigureGrid;
/* Captions the grid's next place and returns the room for the chart. */
QcBox qc_pages_figure(QcPages *pages, QcFigureGrid *grid, const char *title, const char *subtitle);

#define QC_PAGE_MOST_COLUMNS 12

typedef struct {
    const char *heading;
    double weight; /* its share of the width */
    gboolean numeric;
} QcPageColumn;

/* A table whose heading comes again on each page. */
typedef struct QcPageTable QcPageTable;
QcPageTable *qc_page_table_new(QcPages *pages, double font_size, const QcPageColumn *columns,
                               guint count);
/* @cells has one text, or NULL, for each column. @colours is NULL, or has an entry for each. */
void qc_page_table_add(QcPageTable *table, const char *const *cells,
                       const QcColour *const *colours);
void qc_page_table_free(QcPageTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPageTable, qc_page_table_free)
