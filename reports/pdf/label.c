#include "reports/pdf/label.h"

#include "common/output_file.h"
#include "reports/charts/canvas.h"
#include "reports/pdf/pdf_file.h"
#include "reports/text/wording.h"

#include <qrencode.h>
#include <string.h>

/* The label is drawn in printer dots, 8 to the millimetre. */
#define WIDTH 800
#define HEIGHT 400
#define MARGIN 20
#define QR_ROOM 270
#define QR_QUIET_MODULES 4
#define POINTS_PER_DOT (72 / 25.4 / 8)

static const QcPalette black_on_white = { .paper = { 1, 1, 1 } };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QRcode, QRcode_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QRinput, QRinput_free)

static QRcode *encode_name(const char *name, GError **error)
{
    /* Without this declaration scanners guess the encoding, and often guess Shift JIS. */
    const unsigned int utf8_eci = 26;
    g_autoptr(QRinput) input = QRinput_new2(0, QR_ECLEVEL_M);
    gboolean taken = input &&
                     (g_str_is_ascii(name) || QRinput_appendECIheader(input, utf8_eci) == 0) &&
                     QRinput_append(input, QR_MODE_8, (int)strlen(name), (const guint8 *)name) == 0;
    g_autoptr(QRcode) code = taken ? QRcode_encodeInput(input) : NULL;
    if (!code || 2 * (code->width + 2 * QR_QUIET_MODULES) > QR_ROOM) {
        qc_fail(error, QC_ERROR_INPUT, "the lot's name is too long for a QR code on the label");
        return NULL;
    }
    return g_steal_pointer(&code);
}

static void draw_code(const QcCanvas *canvas, const QRcode *code, int left, int top)
{
    int module = QR_ROOM / (code->width + 2 * QR_QUIET_MODULES);
    int inset = (QR_ROOM - module * code->width) / 2;
    for (int y = 0; y < code->width; y++)
        for (int x = 0; x < code->width; x++)
            if (code->data[y * code->width + x] & 1)
                cairo_rectangle(canvas->cr, left + inset + x * module, top + inset + y * module,
                                module, module);
    cairo_set_source_rgb(canvas->cr, 0, 0, 0);
    cairo_fill(canvas->cr);
}

/* Only an accepted, real lot is black on white, so any other stands out on a shelf. */
static void draw_verdict(const QcCanvas *canvas, const QcLot *lot)
{
    static const char *const outcomes[] = { "HOLD: NOT YET JUDGED", "ACCEPTED", "REJECTED" };
    static const char *const decisions[] = { "", ": RETURN", ": SORT", ": CONCESSION" };
    QcBox band = { MARGIN, MARGIN, WIDTH - 2 * MARGIN, 84 };
    gboolean inverted = lot->state != QC_LOT_ACCEPTED || lot->simulated;
    cairo_rectangle(canvas->cr, band.x + 2, band.y + 2, band.width - 4, band.height - 4);
    qc_canvas_stroke(canvas, (QcPen){ NULL, 4 });
    if (inverted)
        qc_canvas_fill(canvas, NULL, 1, band);

    g_autofree char *outcome = g_strconcat(outcomes[lot->state], decisions[lot->decision], NULL);
    g_autofree char *caveat = g_strconcat(lot->simulated ? "SIMULATED DATA" : "",
                                          lot->simulated && lot->visual_only ? ", " : "",
                                          lot->visual_only ? "visual checks only" : "", NULL);
    QcFont font = { caveat[0] ? 42 : 52, inverted ? &canvas->palette->paper : NULL, TRUE,
                    PANGO_ALIGN_CENTER };
    qc_canvas_label(canvas, font, WIDTH / 2.0, band.y + (caveat[0] ? 30 : 42), outcome);
    font.size = 22;
    qc_canvas_label(canvas, font, WIDTH / 2.0, band.y + 66, caveat);
}

static void draw_label(cairo_t *cr, const QcLot *lot, const QRcode *code)
{
    QcCanvas canvas = { cr, &black_on_white, 22 };
    const QcStamp *stamp = lot->closed.who ? &lot->closed : &lot->opened;
    QcWords size = qc_fixed(qc_lot_quantity(lot), 0),
            day = qc_moment(stamp->time_us, stamp->utc_offset_s);
    day.text[strlen("2026-03-04")] = '\0';
    g_autofree char *signed_off = g_strdup_printf("%s  %s", day.text, stamp->who);
    g_autofree char *warranty = qc_lot_warranty_end(lot);
    const char *const lines[][2] = {
        { "Module", lot->module },
        { "Supplier", lot->supplier[0] ? lot->supplier : "-" },
        { "Quantity", size.text },
        { lot->closed.who ? "Closed" : "Opened", signed_off },
        { "Warranty", warranty ? warranty : "-" },
    };
    const double width = WIDTH - QR_ROOM - 2 * MARGIN, indent = 112, pitch = 38;

    draw_verdict(&canvas, lot);
    qc_canvas_fit_text(&canvas, (QcFont){ 46, .bold = TRUE }, (QcBox){ MARGIN, 120, width, 72 },
                       lot->name);
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        double y = 198 + pitch * i;
        qc_canvas_text(&canvas, (QcFont){ 20 }, MARGIN, y + 3, 0, lines[i][0]);
        qc_canvas_fit_text(&canvas, (QcFont){ 24, .bold = TRUE },
                           (QcBox){ MARGIN + indent, y, width - indent, pitch - 1 }, lines[i][1]);
    }
    draw_code(&canvas, code, WIDTH - QR_ROOM - MARGIN / 2, HEIGHT - QR_ROOM - MARGIN);
}

gboolean qc_label_write_pdf(const QcLot *lot, const char *path, GError **error)
{
    g_autoptr(QRcode) code = encode_name(lot->name, error);
    g_autoptr(QcPdfFile) file = code ? qc_pdf_file_new(path, lot->name, WIDTH * POINTS_PER_DOT,
                                                       HEIGHT * POINTS_PER_DOT, error)
                                     : NULL;
    if (!file)
        return FALSE;
    cairo_t *cr = qc_pdf_file_context(file);
    cairo_scale(cr, POINTS_PER_DOT, POINTS_PER_DOT);
    draw_label(cr, lot, code);
    return qc_pdf_file_commit(file, error);
}

/* ^GF wants a bit for each dot, set for black, the leftmost in the top bit. */
static void append_graphic(GString *zpl, cairo_surface_t *surface)
{
    const guint8 *rows = cairo_image_surface_get_data(surface);
    g_string_append_printf(zpl, "^FO0,0^GFA,%d,%d,%d,\n", WIDTH / 8 * HEIGHT, WIDTH / 8 * HEIGHT,
                           WIDTH / 8);
    for (int y = 0; y < HEIGHT; y++) {
        const guint32 *pixels =
            (const guint32 *)(rows + y * cairo_image_surface_get_stride(surface));
        for (int x = 0; x < WIDTH; x += 4) {
            guint nibble = 0;
            for (int bit = 0; bit < 4; bit++)
                nibble = nibble << 1 | ((pixels[x + bit] >> 8 & 0xff) < 0x90);
            g_string_append_c(zpl, "0123456789ABCDEF"[nibble]);
        }
        g_string_append_c(zpl, '\n');
    }
    g_string_append(zpl, "^FS\n");
}

gboolean qc_label_write_zpl(const QcLot *lot, const char *path, GError **error)
{
    g_autoptr(QRcode) code = encode_name(lot->name, error);
    if (!code)
        return FALSE;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    draw_label(cr, lot, code);
    cairo_destroy(cr);
    cairo_surface_flush(surface);

    g_autoptr(GString) zpl = g_string_new("");
    g_string_printf(zpl, "^XA\n^PW%d\n^LL%d\n^LH0,0\n", WIDTH, HEIGHT);
    append_graphic(zpl, surface);
    g_string_append(zpl, "^XZ\n");
    cairo_surface_destroy(surface);
    return qc_output_file_save(path, zpl->str, zpl->len, error);
}
