#include "reports/pdf/page_parts.h"
#include <glib/gi18n.h>

#define CELL_PADDING 4.0

static void paragraph(QcPages *pages, QcFont font, double padding, const char *text)
{
    g_autoptr(PangoLayout) layout =
        qc_canvas_layout(qc_pages_canvas(pages), font, QC_PAGE_WIDTH, text);
    QcPageCell cell = { layout, font.colour };
    qc_pages_row(pages, &(QcPageRow){ &cell, 1, padding });
}

void qc_pages_title(QcPages *pages, const char *title, const char *subtitle)
{
    const char *number = qc_pages_paper(pages)->number;
    if (number) {
        QcBox line = qc_pages_take(pages, 0);
        g_autofree char *numbered = g_strdup_printf(_("No. %s"), number);
        qc_canvas_label(qc_pages_canvas(pages), (QcFont){ 9.5, NULL, TRUE, PANGO_ALIGN_RIGHT },
                        line.x + line.width, line.y + 14, numbered);
    }
    paragraph(pages, (QcFont){ 19, .bold = TRUE }, 0, title);
    paragraph(pages, (QcFont){ 10, &qc_palette_light.muted }, 2, subtitle);
    qc_pages_skip(pages, 7);
}

void qc_pages_heading(QcPages *pages, const char *text, double kept)
{
    qc_pages_skip(pages, 11);
    qc_pages_need(pages, 22 + kept);
    paragraph(pages, (QcFont){ 10.5, .bold = TRUE }, 2, text);
    QcBox rule = qc_pages_take(pages, 3);
    rule.height = 0.8;
    qc_canvas_fill(qc_pages_canvas(pages), NULL, 1, rule);
}

void qc_pages_text(QcPages *pages, const QcColour *colour, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    paragraph(pages, (QcFont){ QC_BODY_SIZE, colour }, 2.5, text);
}

void qc_pages_note(QcPages *pages, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    paragraph(pages, (QcFont){ 7, &qc_palette_light.muted }, 4, text);
}

void qc_pages_banner(QcPages *pages, const QcColour *colour, const char *outcome, QcCaveats caveats,
                     const char *why)
{
    g_autofree char *said = qc_caveats_text(caveats & ~QC_CAVEAT_SIMULATED, ", ");
    g_autofree char *headline =
        *said ? g_strdup_printf("%s (%s)", outcome, said) : g_strdup(outcome);
    const QcCanvas *canvas = qc_pages_canvas(pages);
    const QcColour *white = &canvas->palette->paper;
    const double inset = 14, padding = 9, width = QC_PAGE_WIDTH - 2 * inset;
    g_autoptr(PangoLayout) large =
        qc_canvas_layout(canvas, (QcFont){ 18, .bold = TRUE }, width, headline);
    g_autoptr(PangoLayout) small = qc_canvas_layout(canvas, (QcFont){ 9 }, width, why);
    double upper = padding + qc_layout_height(large) + 2;
    QcBox box = qc_pages_take(pages, upper + qc_layout_height(small) + padding);
    qc_canvas_fill(canvas, colour, 1, box);
    qc_canvas_show(canvas, large, white, box.x + inset, box.y + padding);
    qc_canvas_show(canvas, small, white, box.x + inset, box.y + upper);
    qc_pages_skip(pages, 5);
}

void qc_pages_facts(QcPages *pages, guint columns, const QcPageFact *facts, guint count)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    const double name_width = 88, pitch = QC_PAGE_WIDTH / columns;
    for (guint first = 0; first < count; first += columns) {
        QcPageCell cells[4];
        QcPageRow row = { cells, 0, 2.7, NULL, TRUE };
        for (guint i = 0; i < columns && first + i < count; i++) {
            const QcPageFact *fact = &facts[first + i];
            const char *value = fact->value && fact->value[0] ? fact->value : "-";
            cells[row.count++] = (QcPageCell){ qc_canvas_layout(canvas, (QcFont){ QC_BODY_SIZE },
                                                                name_width - 4, fact->name),
                                               &canvas->palette->muted, i * pitch };
            cells[row.count++] = (QcPageCell){ qc_canvas_layout(canvas, (QcFont){ QC_BODY_SIZE },
                                                                pitch - name_width - 6, value),
                                               fact->colour, i * pitch + name_width };
        }
        qc_pages_row(pages, &row);
        for (guint i = 0; i < row.count; i++)
            g_object_unref(cells[i].layout);
    }
}

void qc_pages_signatures(QcPages *pages, const char *const *roles)
{
    const char *const blanks[] = { C_("of a person", "Name"), _("Signature"), _("Date") };
    const QcCanvas *canvas = qc_pages_canvas(pages);
    const double gap = 16;
    QcBox box = qc_pages_take_foot(pages, 80);
    guint count = g_strv_length((GStrv)roles);
    double width = (box.width - gap * (count - 1)) / count;
    for (guint i = 0; i < count; i++) {
        double x = box.x + i * (width + gap);
        qc_canvas_label(canvas, (QcFont){ QC_BODY_SIZE, .bold = TRUE }, x, box.y + 14, roles[i]);
        for (guint line = 0; line < G_N_ELEMENTS(blanks); line++) {
            double y = box.y + 38 + 21 * line;
            qc_canvas_label(canvas, (QcFont){ 7, &canvas->palette->muted }, x, y - 5, blanks[line]);
            qc_canvas_line(canvas, (QcPen){ &canvas->palette->muted, 0.5 }, x, y, x + width, y);
        }
    }
}

QcBox qc_pages_figure(QcPages *pages, QcFigureGrid *grid, const char *title, const char *subtitle)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    const double gap = 18, caption = subtitle ? 30 : 20;
    guint column = grid->taken++ % grid->columns;
    if (column == 0)
        grid->strip = qc_pages_take(pages, grid->height);
    double width = (grid->strip.width - gap * (grid->columns - 1)) / grid->columns;
    double x = grid->strip.x + column * (width + gap), y = grid->strip.y;
    qc_canvas_text(canvas, (QcFont){ 8, .bold = TRUE, .max_lines = 1 }, x, y + 7, width, title);
    if (subtitle)
        qc_canvas_text(canvas, (QcFont){ 7, &canvas->palette->muted, .max_lines = 1 }, x, y + 18,
                       width, subtitle);
    return (QcBox){ x, y + caption, width, grid->height - caption };
}

struct QcPageTable {
    QcPages *pages;
    guint count;
    gboolean started;
    QcPageCell headings[QC_PAGE_MOST_COLUMNS], cells[QC_PAGE_MOST_COLUMNS];
};

QcPageTable *qc_page_table_new(QcPages *pages, double font_size, const QcPageColumn *columns,
                               guint count)
{
    g_assert(count <= QC_PAGE_MOST_COLUMNS);
    const QcCanvas *canvas = qc_pages_canvas(pages);
    QcPageTable *table = g_new0(QcPageTable, 1);
    table->pages = pages;
    table->count = count;
    double weights = 0, x = 0;
    for (guint i = 0; i < count; i++)
        weights += columns[i].weight;
    for (guint i = 0; i < count; i++) {
        double width = QC_PAGE_WIDTH * columns[i].weight / weights, room = width - 2 * CELL_PADDING;
        QcFont font = { font_size,
                        .align = columns[i].numeric ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT };
        table->cells[i] =
            (QcPageCell){ qc_canvas_layout(canvas, font, room, ""), NULL, x + CELL_PADDING };
        table->headings[i] = (QcPageCell){ qc_canvas_layout(canvas, font, room, columns[i].heading),
                                           &canvas->palette->muted, x + CELL_PADDING };
        x += width;
    }
    return table;
}

void qc_page_table_add(QcPageTable *table, const char *const *cells, const QcColour *const *colours)
{
    for (guint i = 0; i < table->count; i++) {
        qc_layout_set_text(table->cells[i].layout, cells[i]);
        table->cells[i].colour = colours ? colours[i] : NULL;
    }
    QcPageRow heading = { table->headings, table->count, 3, &qc_palette_light.panel, TRUE };
    QcPageRow row = { table->cells, table->count, 2.5, NULL, TRUE };
    double height = qc_page_row_height(&row) + (table->started ? 0 : qc_page_row_height(&heading));
    if (qc_pages_need(table->pages, height) || !table->started)
        qc_pages_row(table->pages, &heading);
    table->started = TRUE;
    qc_pages_row(table->pages, &row);
}

void qc_page_table_free(QcPageTable *table)
{
    for (guint i = 0; i < table->count; i++) {
        g_object_unref(table->headings[i].layout);
        g_object_unref(table->cells[i].layout);
    }
    g_free(table);
}
