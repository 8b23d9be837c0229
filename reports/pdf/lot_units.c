/* The lot report's table of all units. */
#include "reports/pdf/lot_private.h"

#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

#define DEFECTS_IN_TABLE 3
#define READING_COLUMNS 3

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
        g_string_printf(text, _("Voided by %s: %s"), result->voided.who, result->void_reason);
    else if (result->late)
        g_string_assign(text, _("After closing, not counted"));
    else if (result->retest)
        g_string_assign(text, _("Repeat, not counted"));
    else if (result->first && !result->counted)
        g_string_assign(text, _("Beyond the sample"));

    g_autofree char *defects = qc_defects_text(record->defects, DEFECTS_IN_TABLE, FALSE);
    g_autofree char *message = qc_phrase_show(record->message, record->message_phrase);
    g_autofree char *caveats =
        qc_caveats_text(qc_record_caveats(record) & ~QC_CAVEAT_SIMULATED, "; ");
    const char *notes[] = {
        message,
        record->marginal ? _("Marginal") : NULL,
        caveats[0] ? caveats : NULL,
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
    QcWords time = qc_minute(record->time_us, record->utc_offset_s);

    const char *cells[QC_PAGE_MOST_COLUMNS] = { number.text, record->serial, time.text };
    const QcColour *colours[QC_PAGE_MOST_COLUMNS] = { &qc_palette_light.muted };
    cells[cosmetic ? COSMETIC : TEST] = qc_word(qc_verdict_name(record->verdict));
    colours[cosmetic ? COSMETIC : TEST] = verdict_colour(record->verdict);
    gpointer blemishes = NULL;
    if (!cosmetic && result->first &&
        g_hash_table_lookup_extended(listing->report->cosmetics, record->serial, NULL,
                                     &blemishes)) {
        QcVerdict look = blemishes ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
        cells[COSMETIC] = qc_word(qc_verdict_name(look));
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
    const char *const wanted[][2] = {
        { "idd", "IDD" },
        { "ibat", "IBAT" },
        { "icc", "ICC" },
        { "luminance", _("Luminance") },
        { "uniformity", _("Uniformity") },
    };
    qc_pages_heading(pages, _("Unit table"), 60);
    if (!report->earliest.time_us) {
        qc_pages_text(pages, NULL, _("No unit has been inspected."));
        return TRUE;
    }
    Listing listing = { report };
    QcPageColumn columns[QC_PAGE_MOST_COLUMNS] = {
        { _("No."), report->tests < 900 ? 24 : 32, TRUE },
        { _("Serial"), 72 },
        { _("Time"), 70 },
        { _("Test"), 36 },
        { _("Cosmetic"), 42 },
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
    columns[last] = (QcPageColumn){ _("Remarks"), 124 };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 6.5, columns, last + 1);
    listing.table = table;
    if (!qc_db_lot_each_result(report->db, report->lot, QC_LOAD_MEASUREMENTS, list_result, &listing,
                               error))
        return FALSE;
    qc_pages_note(pages,
                  _("Times are the station's own. A unit's first verdict counts for the lot. "
                    "The data exports hold every reading. End of the report."));
    return TRUE;
}
