#include "reports/pdf/pictures.h"

#include "common/image/image_file.h"
#include "tests_seq/optics/defects/evidence.h"
#include "tests_seq/record/defect_kinds.h"

#include <math.h>

/* Display pixels across a crop. */
enum { CROP_OF_PIXEL = 15, CROP_OF_ZONE = 31 };
#define CROP_ZOOM 3

static cairo_surface_t *surface_of(const QcImage *image, guint height)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)image->width, (int)height);
    guint8 *rows = cairo_image_surface_get_data(surface);
    guint step = image->channels == 3;
    for (guint y = 0; rows && y < height; y++) {
        guint32 *out = (guint32 *)(rows + (gsize)y * cairo_image_surface_get_stride(surface));
        const guint8 *in = image->pixels + (gsize)y * image->width * image->channels;
        for (guint x = 0; x < image->width; x++, in += image->channels)
            out[x] = (guint32)in[0] << 16 | (guint32)in[step] << 8 | in[2 * step];
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

cairo_surface_t *qc_picture_load(const char *path, GError **error)
{
    g_autoptr(QcImage) image = qc_image_load(path, error);
    if (!image)
        return NULL;
    g_autoptr(cairo_surface_t) png = cairo_image_surface_create_from_png(path);
    return cairo_surface_status(png) == CAIRO_STATUS_SUCCESS ? g_steal_pointer(&png)
                                                             : surface_of(image, image->height);
}

static QcImage *decode(const QcAttachment *attachment)
{
    return attachment ? qc_image_decode(attachment->name, attachment->bytes, NULL) : NULL;
}

cairo_surface_t *qc_picture_decode(const QcAttachment *attachment)
{
    g_autoptr(QcImage) image = decode(attachment);
    return image ? surface_of(image, image->height) : NULL;
}

QcBox qc_picture_draw(const QcCanvas *canvas, QcBox box, cairo_surface_t *picture)
{
    double width = cairo_image_surface_get_width(picture);
    double height = cairo_image_surface_get_height(picture);
    double scale = fmin(box.width / width, box.height / height);
    QcBox taken = { box.x + box.width - scale * width, box.y, scale * width, scale * height };
    cairo_save(canvas->cr);
    cairo_translate(canvas->cr, taken.x, taken.y);
    cairo_scale(canvas->cr, scale, scale);
    cairo_set_source_surface(canvas->cr, picture, 0, 0);
    cairo_paint(canvas->cr);
    cairo_restore(canvas->cr);
    return taken;
}

static int compare_bytes(const void *a, const void *b)
{
    return *(const guint8 *)a - *(const guint8 *)b;
}

/* Sorts @values. */
static double median(guint8 *values, guint count)
{
    qsort(values, count, 1, compare_bytes);
    guint middle = count / 2;
    return values[middle];
}

/* The photograph's light in one row of the panel, as a share of what was measured there. NAN for a
 * row that is too dark to tell. */
static double row_exposure(const QcImage *photograph, const QcImage *map, guint row)
{
    g_autofree guint8 *seen = g_new(guint8, map->width);
    g_autofree guint8 *measured = g_memdup2(map->pixels + (gsize)row * map->width, map->width);
    for (guint x = 0; x < map->width; x++) {
        QcPoint at = qc_evidence_position(x, row);
        const guint8 *rgb =
            photograph->pixels + 3 * ((gsize)at.y * photograph->width + (gsize)at.x);
        seen[x] = MAX(rgb[0], MAX(rgb[1], rgb[2]));
    }
    double light = median(measured, map->width) / QC_MAP_LIT;
    return light > 0.5 ? median(seen, map->width) / pow(light, 1 / 2.2) : NAN;
}

/* A single exposure has the bands of the panel's scan, which would show more plainly than a defect.
 * Each row is brought to the brightness that the test measured for it. */
static void remove_scan_bands(QcImage *photograph, const QcImage *map)
{
    g_autofree double *exposures = g_new(double, map->height);
    double sum = 0, count = 0;
    for (guint row = 0; row < map->height; row++) {
        exposures[row] = row_exposure(photograph, map, row);
        sum += exposures[row] > 0 ? exposures[row] : 0;
        count += exposures[row] > 0;
    }
    gsize row_bytes = (gsize)3 * photograph->width * QC_EVIDENCE_SCALE;
    for (guint row = 0; row < map->height; row++) {
        double gain = exposures[row] > 0 ? sum / count / exposures[row] : 1;
        guint8 *bytes = photograph->pixels + (row + QC_EVIDENCE_MARGIN) * row_bytes;
        for (gsize i = 0; i < row_bytes && gain > 0.6 && gain < 1.6; i++)
            bytes[i] = (guint8)fmin(bytes[i] * gain, 255);
    }
}

/* The one that the picture was chosen for. */
static const QcDefect *first_visible_defect(const QcRecord *record)
{
    for (guint i = 0; i < record->defects->len; i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        const QcDefectKind *kind = qc_defect_kind_find(defect->kind_name);
        if (defect->x >= 0 || defect->y >= 0 ||
            (kind && kind - qc_defect_kinds < QC_PATTERN_DEFECT_KINDS))
            return defect;
    }
    return NULL;
}

/* A line is shown at its middle, and a fault of the whole panel at the top left corner. */
static QcBox place_of(const QcDefect *defect, const QcPanelSpec *panel, double width, double height)
{
    gboolean whole = defect->x < 0 && defect->y < 0;
    gboolean wide = whole || g_str_equal(defect->kind_name, "non_uniform");
    double side = fmin((wide ? CROP_OF_ZONE : CROP_OF_PIXEL) * QC_EVIDENCE_SCALE, height);
    QcPoint centre = qc_evidence_position(defect->x < 0 ? (int)panel->width / 2 : defect->x,
                                          defect->y < 0 ? (int)panel->height / 2 : defect->y);
    return (QcBox){ whole ? 0 : CLAMP(centre.x - side / 2, 0, width - side),
                    whole ? 0 : CLAMP(centre.y - side / 2, 0, height - side), side, side };
}

static cairo_surface_t *enlarge(cairo_surface_t *picture, QcBox part)
{
    int side = CROP_ZOOM * (int)part.width;
    cairo_surface_t *crop = cairo_image_surface_create(CAIRO_FORMAT_RGB24, side, side);
    cairo_t *cr = cairo_create(crop);
    cairo_scale(cr, CROP_ZOOM, CROP_ZOOM);
    cairo_set_source_surface(cr, picture, -part.x, -part.y);
    cairo_paint(cr);
    cairo_destroy(cr);
    return crop;
}

void qc_defect_pictures_init(QcDefectPictures *pictures, const QcRecord *record,
                             const QcPanelSpec *panel)
{
    const QcDefect *defect = first_visible_defect(record);
    g_autoptr(QcImage) photograph =
        defect ? decode(qc_record_find_attachment(record, "annotated")) : NULL;
    *pictures = (QcDefectPictures){ 0 };
    if (!photograph)
        return;
    /* Below this height come its captions, which are in English. */
    guint height = (panel->height + 2 * QC_EVIDENCE_MARGIN) * QC_EVIDENCE_SCALE;
    gboolean straightened =
        photograph->height >= height && photograph->channels == 3 &&
        photograph->width == (panel->width + 2 * QC_EVIDENCE_MARGIN) * QC_EVIDENCE_SCALE;
    gboolean all_lit = !g_str_equal(defect->kind_name, "wrong_display") &&
                       !g_str_equal(defect->kind_name, "pixel_short");
    g_autoptr(QcImage) map = decode(qc_record_find_attachment(record, "luminance_map"));
    if (straightened && all_lit && map && map->channels == 1 && map->width == panel->width &&
        map->height == panel->height)
        remove_scan_bands(photograph, map);
    pictures->whole = surface_of(photograph, straightened ? height : photograph->height);
    if (straightened) {
        pictures->cropped = place_of(defect, panel, photograph->width, height);
        pictures->crop = enlarge(pictures->whole, pictures->cropped);
    }
}

void qc_defect_pictures_clear(QcDefectPictures *pictures)
{
    g_clear_pointer(&pictures->whole, cairo_surface_destroy);
    g_clear_pointer(&pictures->crop, cairo_surface_destroy);
}
