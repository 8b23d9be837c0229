#include "tests_seq/optics/defects/evidence.h"

#include <cairo.h>
#include <math.h>

#include "common/image/image_file.h"

enum { CAPTION_LINE = 18, MOST_CAPTIONS = 6, COMPACT_QUALITY = 75 };

QcPoint qc_evidence_position(double x, double y)
{
    return (QcPoint){ (x + QC_EVIDENCE_MARGIN + 0.5) * QC_EVIDENCE_SCALE,
                      (y + QC_EVIDENCE_MARGIN + 0.5) * QC_EVIDENCE_SCALE };
}

QcPattern qc_evidence_pattern(const QcAnalysis *analysis)
{
    if (analysis->defects->len == 0)
        return QC_PATTERN_ALL_ON;
    const QcDefect *first = &g_array_index(analysis->defects, QcDefect, 0);
    if (g_str_equal(first->kind_name, "wrong_display"))
        return QC_PATTERN_MARKER;
    if (!g_str_equal(first->kind_name, "pixel_short"))
        return QC_PATTERN_ALL_ON;
    if (first->x < 0 || first->y < 0)
        return QC_PATTERN_CHECKER;
    if (first->contrast >= analysis->panel.bright_pixel - 1 && analysis->luminance &&
        analysis->luminance[first->y * analysis->panel.width + first->x] >
            1.3 * analysis->lit_level)
        return QC_PATTERN_ALL_ON;
    gboolean dark =
        analysis->luminance &&
        analysis->luminance[first->y * analysis->panel.width + first->x] < analysis->lit_level / 4;
    if (dark)
        return QC_PATTERN_ALL_ON;
    /* The checkerboard that should have the pixel off. */
    return (first->x + first->y) % 2 ? QC_PATTERN_CHECKER : QC_PATTERN_CHECKER_INVERSE;
}

/* As 0xRRGGBB; black outside the picture. */
static guint32 colour_at(const QcImage *picture, double x, double y)
{
    if (!(x >= 0 && y >= 0 && x < picture->width - 1 && y < picture->height - 1))
        return 0;
    int across = (x - (int)x) * 256, down = (y - (int)y) * 256;
    gsize channels = picture->channels, stride = picture->width * channels;
    const guint8 *at = picture->pixels + (gsize)y * stride + (gsize)x * channels;
    guint32 colour = 0;
    for (gsize c = 0; c < channels; c++, at++) {
        int upper = at[0] * (256 - across) + at[channels] * across;
        int lower = at[stride] * (256 - across) + at[stride + channels] * across;
        /* The two lowest bits are noise, and would double the size of the stored picture. */
        colour = colour << 8 | ((upper * (256 - down) + lower * down) >> 16 & 0xFC);
    }
    return channels == 1 ? colour * 0x010101 : colour;
}

static QcGrid whole_frame_grid(const QcPanelSpec *panel, const QcImage *picture)
{
    double pitch =
        fmax((double)picture->width / panel->width, (double)picture->height / panel->height);
    return (QcGrid){
        .origin = { panel->width / 2.0, panel->height / 2.0 },
        .scale = 1,
        .terms = { { picture->width / 2.0, picture->height / 2.0 }, { pitch, 0 }, { 0, pitch } }
    };
}

static void straighten(const QcAnalysis *analysis, const QcImage *picture, cairo_surface_t *surface,
                       int height)
{
    QcGrid grid = analysis->located ? analysis->grid : whole_frame_grid(&analysis->panel, picture);
    int width = cairo_image_surface_get_width(surface);
    double first = 0.5 / QC_EVIDENCE_SCALE - QC_EVIDENCE_MARGIN - 0.5;
    cairo_surface_flush(surface);
    for (int y = 0; y < height; y++) {
        guint32 *row = (guint32 *)(cairo_image_surface_get_data(surface) +
                                   (gsize)y * cairo_image_surface_get_stride(surface));
        QcPoint terms[QC_GRID_DEGREE + 1];
        qc_grid_row(&grid, first + (double)y / QC_EVIDENCE_SCALE, terms);
        for (int x = 0; x < width; x++) {
            double u = (first + (double)x / QC_EVIDENCE_SCALE - grid.origin.x) / grid.scale;
            QcPoint at = terms[QC_GRID_DEGREE];
            for (int k = QC_GRID_DEGREE - 1; k >= 0; k--)
                at = (QcPoint){ at.x * u + terms[k].x, at.y * u + terms[k].y };
            row[x] = colour_at(picture, at.x, at.y);
        }
    }
    cairo_surface_mark_dirty(surface);
}

static void trace_mark(cairo_t *cairo, const QcPanelSpec *panel, const QcDefect *defect)
{
    if (defect->x >= 0 && defect->y >= 0) {
        QcPoint centre = qc_evidence_position(defect->x, defect->y);
        double radius = g_str_equal(defect->kind_name, "non_uniform") ? 5.5 : 2.5;
        cairo_new_sub_path(cairo);
        cairo_arc(cairo, centre.x, centre.y, radius * QC_EVIDENCE_SCALE, 0, 2 * G_PI);
        return;
    }
    QcPoint from = qc_evidence_position(MAX(defect->x, 0) - 2, MAX(defect->y, 0) - 2);
    QcPoint to = qc_evidence_position(defect->x < 0 ? (int)panel->width + 1 : defect->x + 2,
                                      defect->y < 0 ? (int)panel->height + 1 : defect->y + 2);
    cairo_rectangle(cairo, from.x, from.y, to.x - from.x, to.y - from.y);
}

static void trace_glass_mark(cairo_t *cairo, const QcPanelSpec *panel, const QcGlassMark *mark)
{
    QcPoint centre = qc_evidence_position(mark->x, mark->y);
    double radius = 2 + mark->length_mm / (2e3 * panel->pitch_x_m);
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, centre.x, centre.y, radius * QC_EVIDENCE_SCALE, 0, 2 * G_PI);
}

/* Red is for a defect, and amber for what somebody must look at. */
static void stroke_marks(cairo_t *cairo, gboolean certain)
{
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_set_line_width(cairo, 6);
    cairo_stroke_preserve(cairo);
    cairo_set_source_rgb(cairo, 1, certain ? 0.2 : 0.7, certain ? 0.15 : 0);
    cairo_set_line_width(cairo, 3);
    cairo_stroke(cairo);
}

static char *defect_caption(const QcDefect *defect)
{
    GString *text = g_string_new(defect->kind_name);
    if (defect->x >= 0)
        g_string_append_printf(text, " x=%d", defect->x);
    if (defect->y >= 0)
        g_string_append_printf(text, " y=%d", defect->y);
    if (defect->detail)
        g_string_append_printf(text, ": %s", defect->detail);
    return g_string_free(text, FALSE);
}

static void mark_defects(cairo_t *cairo, const QcAnalysis *analysis, GPtrArray *captions)
{
    if (analysis->dirt == QC_DIRT_SEEN)
        g_ptr_array_add(captions,
                        g_strdup("Dirt could explain what is ringed. Clean it and test again."));
    if (analysis->dirt == QC_DIRT_POSSIBLE)
        g_ptr_array_add(captions, g_strdup("With no side light, dirt can't be ruled out."));
    if (analysis->defects->len == 0)
        g_ptr_array_add(captions, g_strdup("No defect found."));
    for (guint k = 0; k < analysis->defects->len; k++) {
        trace_mark(cairo, &analysis->panel, &g_array_index(analysis->defects, QcDefect, k));
        g_ptr_array_add(captions, defect_caption(&g_array_index(analysis->defects, QcDefect, k)));
    }
    stroke_marks(cairo, analysis->dirt != QC_DIRT_SEEN);
}

static void mark_glass(cairo_t *cairo, const QcAnalysis *analysis, GPtrArray *captions)
{
    if (!analysis->glass || analysis->glass->len == 0)
        g_ptr_array_add(captions, g_strdup(analysis->glass ? "No mark found." : "Not examined."));
    for (guint k = 0; analysis->glass && k < analysis->glass->len; k++) {
        const QcGlassMark *mark = &g_array_index(analysis->glass, QcGlassMark, k);
        g_autofree char *finding = qc_glass_mark_finding(mark);
        trace_glass_mark(cairo, &analysis->panel, mark);
        g_ptr_array_add(captions, g_strdup_printf("x=%ld y=%ld: %s mm", lround(mark->x),
                                                  lround(mark->y), finding));
    }
    stroke_marks(cairo, FALSE);
}

/* Captions are ASCII, so any byte may be the last. */
static void shorten(cairo_t *cairo, char *text, double width)
{
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, text, &extents);
    for (gsize length = strlen(text); extents.x_advance > width && length > 3; length--) {
        memcpy(text + length - 4, "...", sizeof "...");
        cairo_text_extents(cairo, text, &extents);
    }
}

/* Sockets take turns at the fonts. Pango would load them all anew for each socket's thread. */
static void draw_captions(cairo_t *cairo, const GPtrArray *captions, guint lines, int top,
                          int width)
{
    static GMutex fonts;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fonts);
    cairo_save(cairo);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, 13);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    for (guint line = 0; line < lines; line++) {
        g_autofree char *text = line == lines - 1 && captions->len > lines
                                    ? g_strdup_printf("and %u more", captions->len - line)
                                    : g_strdup(captions->pdata[line]);
        shorten(cairo, text, width - 16);
        cairo_move_to(cairo, 8, top + (line + 1) * CAPTION_LINE - 2);
        cairo_show_text(cairo, text);
    }
    cairo_restore(cairo);
}

static QcImage *image_of(cairo_surface_t *surface, int height)
{
    cairo_surface_flush(surface);
    QcImage *image = qc_image_new(cairo_image_surface_get_width(surface), height, 3);
    guint8 *out = image->pixels;
    for (gsize y = 0; y < image->height; y++) {
        const guint32 *row = (const guint32 *)(cairo_image_surface_get_data(surface) +
                                               y * cairo_image_surface_get_stride(surface));
        for (guint x = 0; x < image->width; x++) {
            *out++ = row[x] >> 16;
            *out++ = row[x] >> 8;
            *out++ = row[x];
        }
    }
    return image;
}

static QcImage *annotate(const QcAnalysis *analysis, const QcImage *picture,
                         void (*mark)(cairo_t *cairo, const QcAnalysis *analysis,
                                      GPtrArray *captions))
{
    int width = (analysis->panel.width + 2 * QC_EVIDENCE_MARGIN) * QC_EVIDENCE_SCALE;
    int height = (analysis->panel.height + 2 * QC_EVIDENCE_MARGIN) * QC_EVIDENCE_SCALE;
    g_autoptr(GPtrArray) captions = g_ptr_array_new_with_free_func(g_free);
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, width, height + MOST_CAPTIONS * CAPTION_LINE + 8);
    straighten(analysis, picture, surface, height);
    cairo_t *cairo = cairo_create(surface);
    mark(cairo, analysis, captions);
    guint lines = MIN(captions->len, MOST_CAPTIONS);
    draw_captions(cairo, captions, lines, height, width);
    cairo_destroy(cairo);
    QcImage *image = image_of(surface, height + lines * CAPTION_LINE + 8);
    cairo_surface_destroy(surface);
    return image;
}

GBytes *qc_evidence_annotate(const QcAnalysis *analysis, const QcImage *picture)
{
    g_autoptr(QcImage) image = annotate(analysis, picture, mark_defects);
    return qc_image_encode_png(image);
}

GBytes *qc_evidence_annotate_glass(const QcAnalysis *analysis, const QcImage *glass)
{
    g_autoptr(QcImage) image = annotate(analysis, glass, mark_glass);
    return qc_image_encode_png(image);
}

GBytes *qc_evidence_compact_glass(const QcAnalysis *analysis, const QcImage *glass)
{
    g_autoptr(QcImage) image = annotate(analysis, glass, mark_glass);
    return qc_image_encode_jpeg(image, COMPACT_QUALITY);
}

GBytes *qc_evidence_luminance_map(const QcAnalysis *analysis, gboolean compact)
{
    if (!analysis->luminance || !(analysis->lit_level > 0))
        return NULL;
    int step = compact ? QC_MAP_LIT / 25 : 1;
    g_autoptr(QcImage) map = qc_image_new(analysis->panel.width, analysis->panel.height, 1);
    for (guint i = 0; i < map->width * map->height; i++) {
        long value =
            step * lround(analysis->luminance[i] / analysis->lit_level * QC_MAP_LIT / step);
        map->pixels[i] = CLAMP(value, 0, 255);
    }
    return qc_image_encode_png(map);
}
