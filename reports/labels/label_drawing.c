/* A label's pieces drawn with cairo, and the label as a PDF. */
#include "reports/labels/label_layout.h"

#include "reports/pdf/pdf_file.h"

#include <glib/gi18n.h>
#include <string.h>

#define QUIET_MODULES 4
#define MOST_MODULES 127 /* that print two dots wide in the room that the code has */
#define POINTS_PER_UNIT (72 / 25.4 / 8)

static const QcPalette black_on_white = { .paper = { 1, 1, 1 } };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QRinput, QRinput_free)

QRcode *qc_label_encode(const QcLabel *label, GError **error)
{
    /* Without this declaration scanners guess the encoding, and often guess Shift JIS. */
    const unsigned int utf8_eci = 26;
    const char *name = label->name;
    g_autoptr(QRinput) input = QRinput_new2(0, QR_ECLEVEL_M);
    gboolean taken = input &&
                     (g_str_is_ascii(name) || QRinput_appendECIheader(input, utf8_eci) == 0) &&
                     QRinput_append(input, QR_MODE_8, (int)strlen(name), (const guint8 *)name) == 0;
    g_autoptr(QRcode) code = taken ? QRcode_encodeInput(input) : NULL;
    if (!code || code->width > MOST_MODULES) {
        qc_fail(error, QC_ERROR_INPUT, _("the name is too long for a QR code on the label"));
        return NULL;
    }
    return g_steal_pointer(&code);
}

int qc_label_module(const QRcode *code, int side)
{
    return side / (code->width + 2 * QUIET_MODULES);
}

void qc_label_draw_code(cairo_t *cr, const QRcode *code, QcBox box)
{
    int module = qc_label_module(code, (int)box.width);
    int inset = ((int)box.width - module * code->width) / 2;
    for (int y = 0; y < code->width; y++)
        for (int x = 0; x < code->width; x++)
            if (code->data[y * code->width + x] & 1)
                cairo_rectangle(cr, box.x + inset + x * module, box.y + inset + y * module, module,
                                module);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_fill(cr);
}

void qc_label_draw_text(cairo_t *cr, const QcLabelPiece *piece, gboolean white)
{
    const QcCanvas canvas = { cr, &black_on_white };
    QcFont font = { piece->size, NULL, piece->bold,
                    piece->centred ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT };
    QcBox box = piece->box;
    g_autoptr(PangoLayout) layout = qc_canvas_layout(&canvas, font, box.width, piece->text);
    while (qc_layout_height(layout) > box.height && font.size > 3) {
        font.size *= 0.93;
        g_object_unref(layout);
        layout = qc_canvas_layout(&canvas, font, box.width, piece->text);
    }
    qc_canvas_show(&canvas, layout, white ? &black_on_white.paper : NULL, box.x,
                   box.y + (box.height - qc_layout_height(layout)) / 2);
}

static void draw_piece(cairo_t *cr, const QcLabelPiece *piece, const QRcode *code)
{
    const QcCanvas canvas = { cr, &black_on_white };
    const QcBox *box = &piece->box;
    switch (piece->kind) {
    case QC_PIECE_FRAME:
        cairo_rectangle(cr, box->x + QC_LABEL_RULE / 2.0, box->y + QC_LABEL_RULE / 2.0,
                        box->width - QC_LABEL_RULE, box->height - QC_LABEL_RULE);
        qc_canvas_stroke(&canvas, (QcPen){ NULL, QC_LABEL_RULE });
        break;
    case QC_PIECE_BLOCK:
        qc_canvas_fill(&canvas, NULL, 1, *box);
        break;
    case QC_PIECE_TEXT:
        qc_label_draw_text(cr, piece, piece->white);
        break;
    case QC_PIECE_CODE:
        qc_label_draw_code(cr, code, *box);
        break;
    }
}

GBytes *qc_label_pdf(const QcLabel *label, GError **error)
{
    g_autoptr(QRcode) code = qc_label_encode(label, error);
    if (!code)
        return NULL;
    g_autoptr(QcPdfFile) file = qc_pdf_file_new(NULL, label->name, QC_LABEL_WIDTH * POINTS_PER_UNIT,
                                                QC_LABEL_HEIGHT * POINTS_PER_UNIT, NULL);
    cairo_t *cr = qc_pdf_file_context(file);
    cairo_scale(cr, POINTS_PER_UNIT, POINTS_PER_UNIT);
    for (guint i = 0; i < label->pieces->len; i++)
        draw_piece(cr, &g_array_index(label->pieces, QcLabelPiece, i), code);
    return qc_pdf_file_commit(file, error) ? qc_pdf_file_bytes(file) : NULL;
}
