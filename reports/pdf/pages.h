/* A4 pages that fill from the top down, with a running head, page numbers and the mark of simulated
 * data. Lengths are in points. All text is plain, wraps, and runs on to the next page if need be.
 */
#pragma once

#include "reports/charts/canvas.h"
#include "reports/pdf/company.h"

#define QC_PAGE_LEFT 45.0
#define QC_PAGE_WIDTH 505.0 /* between the margins */
#define QC_BODY_SIZE 8.5

typedef struct QcPages QcPages;

typedef struct {
    const char *title;   /* "Lot inspection report" */
    const char *subject; /* "Lot L1" */
    gboolean simulated;
    /* Runs twice and must do the same both times: the first run only counts the pages. */
    gboolean (*compose)(QcPages *pages, gconstpointer data, GError **error);
    gconstpointer data;
    /* For a paper that is sent out; each may be NULL. */
    const QcCompany *company;
    const char *number;
} QcPaper;

/* Writes @path whole or not at all. */
gboolean qc_pages_write(const QcPaper *paper, const char *path, GError **error) QC_MUST_CHECK;

const QcPaper *qc_pages_paper(const QcPages *pages);
const QcCanvas *qc_pages_canvas(const QcPages *pages);
/* Of the page in hand, from 1. */
guint qc_pages_number(const QcPages *pages);
/* TRUE in the first run, when drawing inside a box may be skipped. */
gboolean qc_pages_counting(const QcPages *pages);

/* Starts a new page, unless this one is still empty. */
void qc_pages_break(QcPages *pages);
/* Starts a new page unless @height is left on this one; TRUE if it did. */
gboolean qc_pages_need(QcPages *pages, double height);
/* The next strip of the full width. */
QcBox qc_pages_take(QcPages *pages, double height);
/* A strip at the foot of this page, which the flow then keeps out of. */
QcBox qc_pages_take_foot(QcPages *pages, double height);
/* Blank space that never starts a page. */
void qc_pages_skip(QcPages *pages, double height);

typedef struct {
    PangoLayout *layout;
    const QcColour *colour;
    double x; /* from the left margin */
} QcPageCell;

typedef struct {
    const QcPageCell *cells;
    guint count;
    double padding;        /* above and below */
    const QcColour *shade; /* behind the row, or NULL */
    gboolean ruled;        /* a line under it */
} QcPageRow;
double qc_page_row_height(const QcPageRow *row);
/* Places texts side by side. A short row stays on one page; a long one breaks between lines. */
void qc_pages_row(QcPages *pages, const QcPageRow *row);
