/* The lot report's pages on single units: pictures of the failed ones, and the table of all. */
#include "reports/pdf/lot_private.h"

#include "common/image_file.h"
#include "reports/text/names.h"

#include <math.h>
#include <string.h>

#define PICTURE_WIDTH 220.0
#define PICTURE_HEIGHT 118.0
#define DEFECTS_BY_PICTURE 6
#define DEFECTS_IN_TABLE 3
#define READING_COLUMNS 3

static cairo_surface_t *surface_from_image(const QcImage *image)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)image->width, (int)image->height);
    guint8 *rows = cairo_image_surface_get_data(surface);
    guint step = image->channels == 3;
    for (guint y = 0; rows && y < image->height; y++) {
        guint32 *out = (guint32 *)(rows + (gsize)y * cairo_image_surface_get_stride(surface));
        const guint8 *in = image->pixels + (gsize)y * image->width * image->channels;
        for (guint x = 0; x < image->width; x++, in += image->channels)
            out[x] = (guint32)in[0] << 16 | (guint32)in[step] << 8 | in[2 * step];
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

static void draw_picture(const QcCanvas *canvas, QcBox box, const QcAttachment *picture)
{
    g_autoptr(QcImage) image = qc_image_decode(picture->name, picture->bytes, NULL);
    if (!image) {
        qc_canvas_text(canvas, (QcFont){ 0 }, box.x, box.y, box.width,
                       "The stored picture cannot be read.");
        return;
    }
    cairo_surface_t *surface = surface_from_image(image);
    if (g_strcmp0(picture->media_type, CAIRO_MIME_TYPE_JPEG) == 0) /* embedded as it is */
        cairo_surface_set_mime_data(
            surface, CAIRO_MIME_TYPE_JPEG, g_bytes_get_data(picture->bytes, NULL),
            g_bytes_get_size(picture->bytes), (cairo_destroy_func_t)g_bytes_unref,
            g_bytes_ref(picture->bytes));
    double scale = fmin(box.width / image->width, box.height / image->height);
    cairo_save(canvas->cr);
    cairo_translate(canvas->cr, box.x + box.width - scale * image->width, box.y);
    cairo_scale(canvas->cr, scale, scale);
    cairo_set_source_surface(canvas->cr, surface, 0, 0);
    cairo_paint(canvas->cr);
    cairo_restore(canvas->cr);
    cairo_surface_destroy(surface);
}

static void add_failed_unit(QcPages *pages, const QcRecord *record)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    const QcAttachment *picture = qc_record_find_attachment(record, "annotated");
    const double padding = 6, text_width = QC_PAGE_WIDTH - PICTURE_WIDTH - 14;
    g_autofree char *defects = qc_defects_text(record->defects, DEFECTS_BY_PICTURE, TRUE);
    g_autofree char *when = g_strdup_printf(
        "%s, socket %u", qc_moment(record->time_us, record->utc_offset_s).text, record->socket);
    g_autoptr(PangoLayout) serial = qc_canvas_layout(
        canvas, (QcFont){ 9, .bold = TRUE, .max_lines = 4 }, text_width, record->serial);
    g_autoptr(PangoLayout) found = qc_canvas_layout(canvas, (QcFont){ 8 }, text_width, defects);

    double text_height = qc_layout_height(serial) + 14 + qc_layout_height(found);
    QcBox box = qc_pages_take(pages, fmax(text_height, picture ? PICTURE_HEIGHT : 0) + 2 * padding);
    double y = box.y + padding, picture_x = box.x + box.width - PICTURE_WIDTH;
    QcFont small = { 7, &canvas->palette->muted };
    qc_canvas_show(canvas, serial, NULL, box.x, y);
    qc_canvas_text(canvas, small, box.x, y + qc_layout_height(serial) + 1, text_width, when);
    qc_canvas_show(canvas, found, &canvas->palette->bad, box.x, y + qc_layout_height(serial) + 14);
    if (!picture)
        qc_canvas_text(canvas, (QcFont){ 7, small.colour, .align = PANGO_ALIGN_RIGHT }, picture_x,
                       y + 2, PICTURE_WIDTH, "No picture was kept.");
    else if (!qc_pages_counting(pages))
        draw_picture(canvas, (QcBox){ picture_x, y, PICTURE_WIDTH, PICTURE_HEIGHT }, picture);
    qc_canvas_line(canvas, (QcPen){ &canvas->palette->grid, 0.4 }, box.x, box.y + box.height,
                   box.x + box.width, box.y + box.height);
}

gboolean qc_lot_report_failed_units(QcPages *pages, const QcLotReport *report, GError **error)
{
    if (report->failed_tests)
        qc_pages_heading(pages, "Units that failed the test", PICTURE_HEIGHT + 12);
    for (guint i = 0; i < report->pictured->len; i++) {
        g_autoptr(QcStoredRecord) result =
            qc_db_result_load(report->db, report->pictured->pdata[i], QC_LOAD_ATTACHMENTS, error);
        if (!result)
            return FALSE;
        add_failed_unit(pages, result->record);
    }
    if (report->failed_tests > report->pictured->len)
        qc_pages_note(pages, "These are the first %u of %u. The unit table lists them all.",
                      report->pictured->len, report->failed_tests);
    return TRUE;
}

enum { NUMBER, SERIAL, TIME, TEST, COSMETIC, FIRST_READING };

typedef struct {
    const QcLotReport *report;
    QcPageTable *table;
    const QcSeries *readings[READING_COLUMNS];
    guint reading_count, rows;
} Listing;

static char *remarks_on(const QcStoredRecord *result, const char *cosmetic_defects)
{
    const QcRecord *record = result->record;
    GString *text = g_string_new("");
    if (result->void_id)
        g_string_printf(text, "Voided by %s: %s", result->voided.who, result->void_reason);
    else if (result->late)
        g_string_assign(text, "After closing, not counted");
    else if (result->retest)
        g_string_assign(text, "Repeat, not counted");
    else if (result->first && !result->counted)
        g_string_assign(text, "Beyond the sample");

    g_autofree char *defects = qc_defects_text(record->defects, DEFECTS_IN_TABLE, FALSE);
    const char *notes[] = {
        record->message,
        record->marginal ? "Marginal" : NULL,
        record->visual_only ? "Visual checks only" : NULL,
        defects[0] ? defects : NULL,
        cosmetic_defects,
    };
    for (gsize i = 0; i < G_N_ELEMENTS(notes); i++)
        if (notes[i])
            g_string_append_printf(text, "%s%s", text->len ? "; " : "", notes[i]);
    return g_string_free(text, FALSE);
}

static const QcColour *verdict_colour(QcVerdict verdict)
{
    return verdict == QC_VERDICT_PASS   ? NULL
           : verdict == QC_VERDICT_FAIL ? &qc_palette_light.bad
                                        : &qc_palette_light.warning;
}

static gboolean list_result(const QcStoredRecord *result, gpointer data, GError **error)
{
    Listing *listing = data;
    const QcRecord *record = result->record;
    if (g_cancellable_is_cancelled(listing->report->stop))
        return qc_fail(error, QC_ERROR_ABORTED, "stopped");
    gboolean cosmetic = result->kind == QC_KIND_COSMETIC;
    if (cosmetic && result->first && !result->void_id &&
        g_hash_table_contains(listing->report->tested, record->serial))
        return TRUE; /* the row of its test shows it */

    QcWords number = qc_fixed(++listing->rows, 0), values[READING_COLUMNS];
    QcWords time = qc_moment(record->time_us, record->utc_offset_s);
    time.text[strlen("2026-03-04 14:05")] = '\0';

    const char *cells[QC_PAGE_MOST_COLUMNS] = { number.text, record->serial, time.text };
    const QcColour *colours[QC_PAGE_MOST_COLUMNS] = { &qc_palette_light.muted };
    cells[cosmetic ? COSMETIC : TEST] = qc_verdict_name(record->verdict);
    colours[cosmetic ? COSMETIC : TEST] = verdict_colour(record->verdict);
    gpointer blemishes = NULL;
    if (!cosmetic && result->first &&
        g_hash_table_lookup_extended(listing->report->cosmetics, record->serial, NULL,
                                     &blemishes)) {
        QcVerdict look = blemishes ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
        cells[COSMETIC] = qc_verdict_name(look);
        colours[COSMETIC] = verdict_colour(look);
    }
    for (guint i = 0; i < listing->reading_count && !cosmetic; i++) {
        const QcMeasurement *reading =
            qc_record_find_measurement(record, listing->readings[i]->name);
        values[i] = qc_amount(reading ? reading->value : NAN, listing->readings[i]->unit);
        cells[FIRST_READING + i] = values[i].text;
        if (reading && reading->result == QC_OUTCOME_FAIL)
            colours[FIRST_READING + i] = &qc_palette_light.bad;
    }
    g_autofree char *remarks = remarks_on(result, blemishes);
    cells[FIRST_READING + listing->reading_count] = remarks;
    qc_page_table_add(listing->table, cells, colours);
    return TRUE;
}

static const QcSeries *find_series(const QcSpc *process, const char *name)
{
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSeries *series = ((QcSpcMeasurement *)process->measurements->pdata[i])->series;
        if (g_str_equal(series->name, name))
            return series;
    }
    return NULL;
}

gboolean qc_lot_report_unit_table(QcPages *pages, const QcLotReport *report, GError **error)
{
    static const char *const wanted[][2] = {
        { "idd", "IDD" },
        { "ibat", "IBAT" },
        { "icc", "ICC" },
        { "luminance", "Luminance" },
        { "uniformity", "Uniformity" },
    };
    qc_pages_heading(pages, "Unit table", 60);
    if (!report->earliest.time_us) {
        qc_pages_text(pages, NULL, "No unit has been inspected.");
        return TRUE;
    }
    Listing listing = { report };
    QcPageColumn columns[QC_PAGE_MOST_COLUMNS] = {
        { "No.", report->tests < 900 ? 24 : 32, TRUE },
        { "Serial", 72 },
        { "Time", 70 },
        { "Test", 36 },
        { "Cosmetic", 42 },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(wanted) && listing.reading_count < READING_COLUMNS; i++) {
        const QcSeries *series = find_series(report->process, wanted[i][0]);
        if (!series)
            continue;
        columns[FIRST_READING + listing.reading_count] =
            (QcPageColumn){ wanted[i][1], i < 3 ? 43 : 55, TRUE };
        listing.readings[listing.reading_count++] = series;
    }
    guint last = FIRST_READING + listing.reading_count;
    columns[last] = (QcPageColumn){ "Remarks", 124 };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 6.5, columns, last + 1);
    listing.table = table;
    if (!qc_db_lot_each_result(report->db, report->lot, QC_LOAD_MEASUREMENTS, list_result, &listing,
                               error))
        return FALSE;
    qc_pages_note(pages, "Times are the station's own. A unit's first verdict counts for the lot. "
                         "The data exports hold every reading. End of the report.");
    return TRUE;
}
