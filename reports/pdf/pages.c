#include "reports/pdf/pages.h"

#include "reports/pdf/pdf_file.h"
#include "reports/text/wording.h"

#include "reports/pdf/pictures.h"
#include <glib/gi18n.h>
#include <math.h>

#define A4_WIDTH 595.276
#define A4_HEIGHT 841.89
#define BODY_TOP 62.0
#define BODY_BOTTOM 790.0
#define CHART_FONT_SIZE 6.8
#define TALLEST_UNBROKEN_ROW 140.0

struct QcPages {
    const QcPaper *paper;
    QcCanvas canvas;
    cairo_surface_t *logo; /* or NULL */
    gint64 made_us;
    guint number, total; /* total is 0 while counting */
    double y, bottom;
};

static void draw_simulated_mark(const QcCanvas *canvas)
{
    const double width = 170;
    QcBox mark = { (A4_WIDTH - width) / 2, 27, width, 15 };
    qc_canvas_fill(canvas, &canvas->palette->warning, 1, mark);
    QcFont font = { 7.5, &canvas->palette->paper, TRUE, PANGO_ALIGN_CENTER };
    qc_canvas_label(canvas, font, A4_WIDTH / 2, mark.y + mark.height / 2,
                    _("SIMULATED DATA: no real module"));
}

static void draw_frame(const QcPages *pages)
{
    const QcCanvas *canvas = &pages->canvas;
    const double left = QC_PAGE_LEFT, right = left + QC_PAGE_WIDTH, third = 160;
    QcFont font = { 7.5, &canvas->palette->muted, .max_lines = 1 };
    QcFont on_right = { 7.5, font.colour, .align = PANGO_ALIGN_RIGHT, .max_lines = 1 };
    QcPen rule = { &canvas->palette->grid, 0.6 };

    qc_canvas_text(canvas, font, left, 30, third,
                   pages->paper->number ? pages->paper->number : pages->paper->title);
    if (pages->paper->simulated)
        draw_simulated_mark(canvas);
    qc_canvas_text(canvas, on_right, right - third, 30, third, pages->paper->subject);
    qc_canvas_line(canvas, rule, left, 47, right, 47);

    g_autofree char *made = g_strdup_printf(_("Made by oledqc %s on %s"), QC_VERSION,
                                            qc_local_moment(pages->made_us).text);
    g_autofree char *number = g_strdup_printf(_("Page %u of %u"), pages->number, pages->total);
    qc_canvas_line(canvas, rule, left, 800, right, 800);
    qc_canvas_text(canvas, font, left, 805, 2 * third, made);
    qc_canvas_text(canvas, on_right, right - third, 805, third, number);
}

static void start_page(QcPages *pages)
{
    if (pages->number++ > 0)
        cairo_show_page(pages->canvas.cr);
    pages->y = BODY_TOP;
    pages->bottom = BODY_BOTTOM;
    if (!qc_pages_counting(pages))
        draw_frame(pages);
}

static void add_letterhead(QcPages *pages, const QcCompany *company)
{
    const QcCanvas *canvas = &pages->canvas;
    const double logo_width = 150, logo_height = 36, width = QC_PAGE_WIDTH - logo_width - 10;
    const char *lines[] = { company->name, company->address, company->contact };
    double height = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        QcFont font = { i ? 7.5 : 11.5, i ? &canvas->palette->muted : NULL, i == 0,
                        .max_lines = 3 };
        if (lines[i])
            height +=
                qc_canvas_text(canvas, font, QC_PAGE_LEFT, pages->y + height, width, lines[i]);
    }
    if (pages->logo) {
        QcBox box = { QC_PAGE_LEFT + QC_PAGE_WIDTH - logo_width, pages->y, logo_width,
                      logo_height };
        height = fmax(height, qc_picture_draw(canvas, box, pages->logo).height);
    }
    pages->y += height > 0 ? height + 9 : 0;
}

static gboolean compose(QcPages *pages, cairo_t *cr, GError **error)
{
    pages->canvas = (QcCanvas){ cr, &qc_palette_light, CHART_FONT_SIZE };
    pages->number = 0;
    start_page(pages);
    if (pages->paper->company)
        add_letterhead(pages, pages->paper->company);
    return pages->paper->compose(pages, pages->paper->data, error);
}

gboolean qc_pages_write(const QcPaper *paper, const char *path, GError **error)
{
    const char *logo_path = paper->company ? paper->company->logo_path : NULL;
    g_autoptr(cairo_surface_t) logo = logo_path ? qc_picture_load(logo_path, error) : NULL;
    if (logo_path && !logo) {
        g_prefix_error(error, "%s: ", _("the logo of [company]"));
        return FALSE;
    }
    g_autofree char *title = g_strdup_printf("%s: %s", paper->title, paper->subject);
    g_autoptr(QcPdfFile) file = qc_pdf_file_new(path, title, A4_WIDTH, A4_HEIGHT, error);
    if (!file)
        return FALSE;

    QcPages pages = { paper, .logo = logo, .made_us = g_get_real_time() };
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_A8, 0, 0);
    cairo_t *dry = cairo_create(nowhere);
    gboolean counted = compose(&pages, dry, error);
    cairo_destroy(dry);
    cairo_surface_destroy(nowhere);

    pages.total = pages.number;
    return counted && compose(&pages, qc_pdf_file_context(file), error) &&
           qc_pdf_file_commit(file, error);
}

const QcPaper *qc_pages_paper(const QcPages *pages)
{
    return pages->paper;
}

const QcCanvas *qc_pages_canvas(const QcPages *pages)
{
    return &pages->canvas;
}

guint qc_pages_number(const QcPages *pages)
{
    return pages->number;
}

gboolean qc_pages_counting(const QcPages *pages)
{
    return pages->total == 0;
}

void qc_pages_break(QcPages *pages)
{
    if (pages->y > BODY_TOP)
        start_page(pages);
}

gboolean qc_pages_need(QcPages *pages, double height)
{
    if (pages->y + height <= pages->bottom || pages->y <= BODY_TOP)
        return FALSE;
    start_page(pages);
    return TRUE;
}

QcBox qc_pages_take(QcPages *pages, double height)
{
    qc_pages_need(pages, height);
    pages->y += height;
    return (QcBox){ QC_PAGE_LEFT, pages->y - height, QC_PAGE_WIDTH, height };
}

QcBox qc_pages_take_foot(QcPages *pages, double height)
{
    qc_pages_need(pages, height);
    pages->bottom -= height;
    return (QcBox){ QC_PAGE_LEFT, pages->bottom, QC_PAGE_WIDTH, height };
}

void qc_pages_skip(QcPages *pages, double height)
{
    if (pages->y > BODY_TOP)
        pages->y += height;
}

/* How far to lower @cell to share the row's first baseline: Chinese stands taller than Latin. */
static double drop(const QcPageRow *row, const QcPageCell *cell)
{
    int lowest = 0;
    for (guint i = 0; i < row->count; i++)
        lowest = MAX(lowest, pango_layout_get_baseline(row->cells[i].layout));
    return pango_units_to_double(lowest - pango_layout_get_baseline(cell->layout));
}

double qc_page_row_height(const QcPageRow *row)
{
    double height = 0;
    for (guint i = 0; i < row->count; i++)
        height = fmax(height, drop(row, &row->cells[i]) + qc_layout_height(row->cells[i].layout));
    return height + 2 * row->padding;
}

/* Draws the lines of @cell whose feet lie in (@from, @to] of its own height. One that straddles
 * @from reaches a little into the top margin, which has the room. */
static void draw_slice(const QcPages *pages, const QcPageCell *cell, double from, double to)
{
    PangoLayoutIter *lines = pango_layout_get_iter(cell->layout);
    do {
        PangoRectangle extent;
        pango_layout_iter_get_line_extents(lines, NULL, &extent);
        double foot = pango_units_to_double(extent.y + extent.height);
        double baseline = pango_units_to_double(pango_layout_iter_get_baseline(lines));
        if (foot > from && foot <= to)
            qc_canvas_show_line(&pages->canvas, pango_layout_iter_get_line_readonly(lines),
                                cell->colour,
                                QC_PAGE_LEFT + cell->x + pango_units_to_double(extent.x),
                                pages->y + baseline - from);
    } while (pango_layout_iter_next_line(lines));
    pango_layout_iter_free(lines);
}

void qc_pages_row(QcPages *pages, const QcPageRow *row)
{
    double height = qc_page_row_height(row);
    qc_pages_need(pages, height <= TALLEST_UNBROKEN_ROW ? height : 3 * QC_BODY_SIZE);
    double done = 0;
    while (TRUE) {
        gboolean last = pages->y + height - done <= pages->bottom;
        double slice = last ? height - done : pages->bottom - pages->y;
        if (row->shade)
            qc_canvas_fill(&pages->canvas, row->shade, 1,
                           (QcBox){ QC_PAGE_LEFT, pages->y, QC_PAGE_WIDTH, slice });
        for (guint i = 0; i < row->count && !qc_pages_counting(pages); i++) {
            double from = done - row->padding - drop(row, &row->cells[i]);
            draw_slice(pages, &row->cells[i], from, last ? INFINITY : from + slice);
        }
        pages->y += slice;
        done += slice;
        if (last)
            break;
        start_page(pages);
    }
    if (row->ruled)
        qc_canvas_line(&pages->canvas, (QcPen){ &pages->canvas.palette->grid, 0.4 }, QC_PAGE_LEFT,
                       pages->y, QC_PAGE_LEFT + QC_PAGE_WIDTH, pages->y);
}
