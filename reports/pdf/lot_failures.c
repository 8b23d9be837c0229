/* The units that failed their test or their cosmetic check, each with its pictures. */
#include "reports/pdf/lot_private.h"

#include "reports/pdf/pictures.h"
#include "reports/text/names.h"

#include "tests_seq/optics/capture/glass_record.h"
#include <glib/gi18n.h>
#include <math.h>

#define WHOLE_WIDTH 176.0
#define PICTURE_HEIGHT 92.0
#define GAP 8.0
#define PADDING 6.0
#define MOST_DEFECTS 6

/* The cosmetic check's own picture, or else the glass under side light in the unit's test. */
static gboolean find_glass_picture(const QcLotReport *report, const QcRecord *check,
                                   cairo_surface_t **picture, GError **error)
{
    if (check->attachments->len > 0) {
        *picture = qc_picture_decode(&g_array_index(check->attachments, QcAttachment, 0));
        return TRUE;
    }
    g_autoptr(GPtrArray) results = qc_db_results_of_serial(
        report->db, check->serial, report->lot->id, QC_LOAD_ATTACHMENTS, error);
    for (guint i = 0; results && i < results->len && !*picture; i++) {
        const QcStoredRecord *result = results->pdata[i];
        if (!result->void_id)
            *picture =
                qc_picture_decode(qc_record_find_attachment(result->record, QC_GLASS_PICTURE));
    }
    return results != NULL;
}

static void draw_pictures(const QcCanvas *canvas, QcBox box, const QcDefectPictures *pictures)
{
    QcBox crop = { box.x + box.width - PICTURE_HEIGHT, box.y, PICTURE_HEIGHT, PICTURE_HEIGHT };
    if (!pictures->crop) {
        qc_picture_draw(canvas, box, pictures->whole);
        return;
    }
    box.width -= crop.width + GAP;
    QcBox whole = qc_picture_draw(canvas, box, pictures->whole);
    qc_picture_draw(canvas, crop, pictures->crop);
    double scale = whole.width / cairo_image_surface_get_width(pictures->whole);
    const QcBox *part = &pictures->cropped;
    static const QcColour amber = { 1, 0.72, 0 };
    cairo_rectangle(canvas->cr, whole.x + scale * part->x, whole.y + scale * part->y,
                    scale * part->width, scale * part->height);
    cairo_rectangle(canvas->cr, crop.x, crop.y, crop.width, crop.height);
    qc_canvas_stroke(canvas, (QcPen){ &amber, 0.9 });
}

static char *describe_result(const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    QcWords time = qc_minute(record->time_us, record->utc_offset_s);
    g_autofree char *where = result->kind == QC_KIND_TEST
                                 ? g_strdup_printf(_("Socket %u"), record->socket)
                                 : g_strdup(_("Cosmetic check"));
    return g_strjoin(
        " · ", qc_grade_title(result->kind == QC_KIND_TEST ? QC_DEFECT_MAJOR : QC_DEFECT_MINOR),
        time.text, where, NULL);
}

static void add_unit(QcPages *pages, const QcStoredRecord *result, const QcDefectPictures *pictures)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    const QcRecord *record = result->record;
    double pictures_width = pictures->whole ? WHOLE_WIDTH + GAP + PICTURE_HEIGHT : 0;
    double width = QC_PAGE_WIDTH - pictures_width - GAP;
    g_autofree char *defects = qc_defects_text(record->defects, MOST_DEFECTS, TRUE);
    g_autofree char *when = describe_result(result);
    g_autoptr(PangoLayout) serial = qc_canvas_layout(
        canvas, (QcFont){ 9.5, .bold = TRUE, .max_lines = 4 }, width, record->serial);
    g_autoptr(PangoLayout) found = qc_canvas_layout(canvas, (QcFont){ 8 }, width, defects);

    double upper = qc_layout_height(serial) + 14;
    double height = fmax(upper + qc_layout_height(found), pictures->whole ? PICTURE_HEIGHT : 0);
    QcBox box = qc_pages_take(pages, height + 2 * PADDING);
    double y = box.y + PADDING, right = box.x + box.width, foot = box.y + box.height;
    qc_canvas_show(canvas, serial, NULL, box.x, y);
    qc_canvas_text(canvas, (QcFont){ 7, &canvas->palette->muted }, box.x, y + upper - 13, width,
                   when);
    qc_canvas_show(canvas, found, &canvas->palette->bad, box.x, y + upper);
    if (pictures->whole && !qc_pages_counting(pages))
        draw_pictures(canvas, (QcBox){ right - pictures_width, y, pictures_width, PICTURE_HEIGHT },
                      pictures);
    qc_canvas_line(canvas, (QcPen){ &canvas->palette->grid, 0.4 }, box.x, foot, right, foot);
}

gboolean qc_lot_report_failed_units(QcPages *pages, const QcLotReport *report, GError **error)
{
    if (report->failures == 0)
        return TRUE;
    gboolean any_crop = FALSE;
    qc_pages_heading(pages, _("Failed units"), PICTURE_HEIGHT + 2 * PADDING + 18);
    for (guint i = 0; i < report->failed->len; i++) {
        g_autoptr(QcStoredRecord) result =
            qc_db_result_load(report->db, report->failed->pdata[i], QC_LOAD_ATTACHMENTS, error);
        g_auto(QcDefectPictures) pictures = { 0 };
        if (!result || (result->kind == QC_KIND_COSMETIC &&
                        !find_glass_picture(report, result->record, &pictures.whole, error)))
            return FALSE;
        if (result->kind == QC_KIND_TEST && report->profile)
            qc_defect_pictures_init(&pictures, result->record, &report->profile->panel);
        if (pictures.crop && !any_crop)
            qc_pages_note(pages, _("Pictures are straightened and freed of scan bands. The framed "
                                   "part is enlarged. Pixels count from 0 at the top left."));
        any_crop |= pictures.crop != NULL;
        add_unit(pages, result, &pictures);
    }
    if (report->failures > report->failed->len)
        qc_pages_note(pages, _("These are the first %u of %u. The unit table lists them all."),
                      report->failed->len, report->failures);
    return TRUE;
}
