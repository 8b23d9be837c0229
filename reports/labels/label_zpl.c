/* A label in ZPL II. */
#include "reports/labels/label_layout.h"

#include <math.h>
#include <string.h>

#define LEAST_NATIVE_SIZE 18
#define MOST_CODE_MODULE 10
/* ^BQ starts this far below its origin. */
#define CODE_DROP_DOTS 10

/* Printable ASCII, less what ZPL or the printer's own character set reads otherwise. */
static gboolean is_native(const char *text)
{
    while (*text >= ' ' && *text <= 'z' && !strchr("^\\`", *text))
        text++;
    return *text == '\0';
}

/* In heights of font 0, on the wide side. */
static double native_width(const char *text)
{
    double width = 0;
    for (; *text; text++)
        width += strchr("MWmw@%-+=<>", *text) ? 0.92 : g_ascii_isupper(*text) ? 0.62 : 0.5;
    return width;
}

/* G to Y stand for 1 to 19 of the next digit, and g to z for 20 to 400. */
static void append_run(GString *zpl, char digit, gsize count)
{
    for (; count >= 20; count -= MIN(count / 20, 20) * 20)
        g_string_append_c(zpl, (char)('f' + MIN(count / 20, 20)));
    if (count > 1 || (count == 1 && zpl->str[zpl->len - 1] >= 'g'))
        g_string_append_c(zpl, (char)('F' + count));
    g_string_append_c(zpl, digit);
}

/* A comma fills the rest of the row with white. */
static void append_row(GString *zpl, const char *digits)
{
    while (*digits) {
        gsize count = strspn(digits, (char[]){ *digits, '\0' });
        if (*digits == '0' && !digits[count])
            g_string_append_c(zpl, ',');
        else
            append_run(zpl, *digits, count);
        digits += count;
    }
}

/* ^GF wants a bit for each dot, set for black, the leftmost in the top bit. A colon repeats the row
 * before. */
static void append_graphic(GString *zpl, cairo_surface_t *ink)
{
    int width = cairo_image_surface_get_width(ink), height = cairo_image_surface_get_height(ink);
    g_autofree char *row = g_malloc0(width / 4 + 1), *before = g_malloc0(width / 4 + 1);
    cairo_surface_flush(ink);
    g_string_append_printf(zpl, "^GFA,%d,%d,%d,", width / 8 * height, width / 8 * height,
                           width / 8);
    for (int y = 0; y < height; y++) {
        const guint8 *dots =
            cairo_image_surface_get_data(ink) + (gsize)y * cairo_image_surface_get_stride(ink);
        for (int x = 0; x < width; x += 4) {
            guint nibble = 0;
            for (int bit = 0; bit < 4; bit++)
                nibble = nibble << 1 | (dots[x + bit] > 0x70);
            row[x / 4] = "0123456789ABCDEF"[nibble];
        }
        if (g_str_equal(row, before))
            g_string_append_c(zpl, ':');
        else
            append_row(zpl, row);
        g_strlcpy(before, row, width / 4 + 1);
    }
}

static void append_origin(GString *zpl, double x, double y, gboolean white)
{
    g_string_append_printf(zpl, "^FO%ld,%ld%s", lround(x), lround(y), white ? "^FR" : "");
}

/* @code NULL: the piece's text. */
static void append_drawn(GString *zpl, const QcLabelPiece *piece, const QRcode *code, double scale)
{
    const QcBox *box = &piece->box;
    cairo_surface_t *ink = cairo_image_surface_create(
        CAIRO_FORMAT_A8, (int)ceil(box->width * scale / 8) * 8, (int)ceil(box->height * scale));
    cairo_t *cr = cairo_create(ink);
    if (code) {
        qc_label_draw_code(cr, code, (QcBox){ 0, 0, box->width * scale, box->height * scale });
    } else {
        cairo_scale(cr, scale, scale);
        cairo_translate(cr, -box->x, -box->y);
        qc_label_draw_text(cr, piece, FALSE);
    }
    cairo_destroy(cr);
    append_origin(zpl, box->x * scale, box->y * scale, piece->white);
    append_graphic(zpl, ink);
    cairo_surface_destroy(ink);
}

/* Breaks at blanks into as many lines as the box holds. Leaves room for a line that ends early. */
static guint native_lines(const QcLabelPiece *piece, double size)
{
    double width = size * native_width(piece->text), longest = 0;
    g_auto(GStrv) words = g_strsplit(piece->text, " ", -1);
    for (guint i = 0; words[i]; i++)
        longest = fmax(longest, size * native_width(words[i]));
    if (width <= piece->box.width)
        return 1;
    double lines = ceil(width / fmax(piece->box.width - longest, 1));
    return longest < piece->box.width && lines * size <= piece->box.height ? (guint)lines : 0;
}

static void append_text(GString *zpl, const QcLabelPiece *piece, double scale)
{
    const QcBox *box = &piece->box;
    guint size = (guint)fmin(1.15 * piece->size, box->height), lines = 0;
    while (is_native(piece->text) && size >= LEAST_NATIVE_SIZE &&
           !(lines = native_lines(piece, size)))
        size--;
    if (!lines) {
        append_drawn(zpl, piece, NULL, scale);
        return;
    }
    append_origin(zpl, box->x * scale, (box->y + (box->height - (lines - 0.2) * size) / 2) * scale,
                  piece->white);
    g_string_append_printf(zpl, "^A0N,%ld,%ld", lround(size * scale), lround(size * scale));
    if (piece->centred || lines > 1)
        g_string_append_printf(zpl, "^FB%ld,%u,0,%c", lround(box->width * scale), lines,
                               piece->centred ? 'C' : 'L');
    g_string_append_printf(zpl, "^FD%s", piece->text);
}

static void append_code(GString *zpl, const QcLabelPiece *piece, const QRcode *code, double scale)
{
    const QcBox *box = &piece->box;
    if (!is_native(piece->text)) {
        append_drawn(zpl, piece, code, scale);
        return;
    }
    int module = MIN(qc_label_module(code, (int)(box->width * scale)), MOST_CODE_MODULE);
    double inset = (box->width * scale - module * code->width) / 2;
    append_origin(zpl, box->x * scale + inset, box->y * scale + inset - CODE_DROP_DOTS, FALSE);
    g_string_append_printf(zpl, "^BQN,2,%d^FDMA,%s", module, piece->text);
}

GBytes *qc_label_zpl(const QcLabel *label, guint dots_per_mm, GError **error)
{
    g_autoptr(QRcode) code = qc_label_encode(label, error);
    if (!code)
        return NULL;
    double scale = dots_per_mm / 8.0;
    GString *zpl = g_string_new(NULL);
    g_string_printf(zpl, "^XA\n^CI28\n^PW%ld\n^LL%ld\n^LH0,0\n^BY2,3,%d\n",
                    lround(QC_LABEL_WIDTH * scale), lround(QC_LABEL_HEIGHT * scale),
                    CODE_DROP_DOTS);
    for (guint i = 0; i < label->pieces->len; i++) {
        const QcLabelPiece *piece = &g_array_index(label->pieces, QcLabelPiece, i);
        const QcBox *box = &piece->box;
        if (piece->kind == QC_PIECE_TEXT) {
            append_text(zpl, piece, scale);
        } else if (piece->kind == QC_PIECE_CODE) {
            append_code(zpl, piece, code, scale);
        } else {
            double rule = piece->kind == QC_PIECE_BLOCK ? box->height : QC_LABEL_RULE;
            append_origin(zpl, box->x * scale, box->y * scale, FALSE);
            g_string_append_printf(zpl, "^GB%ld,%ld,%ld", lround(box->width * scale),
                                   lround(box->height * scale), lround(rule * scale));
        }
        g_string_append(zpl, "^FS\n");
    }
    return g_string_free_to_bytes(g_string_append(zpl, "^XZ\n"));
}
