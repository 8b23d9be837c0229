/* One pass over a lot's results, for what its reports say of them all. */
#include "reports/pdf/lot_private.h"

#include "reports/text/names.h"
#include <glib/gi18n.h>

/* A step that was skipped because the unit had already failed is no gap in the bench's coverage. */
static void note_checks_not_made(QcLotReport *report, const QcRecord *record)
{
    if (record->verdict != QC_VERDICT_PASS)
        return;
    g_auto(GStrv) names = qc_checks_not_made(record, TRUE);
    for (guint i = 0; names[i]; i++)
        qc_tallies_add(report->not_made, names[i], FALSE);
}

static void note_test(QcLotReport *report, const QcRecord *record)
{
    g_autofree char *condition =
        g_strdup_printf(_("sequence %s, bus %s, supply %s"), qc_word(record->sequence),
                        record->bus ? record->bus : "-", qc_word(record->supply));
    report->tests++;
    report->marginal += record->marginal != FALSE;
    qc_tallies_add(report->conditions, condition, FALSE);
    g_autofree char *calibration = qc_phrase_show(record->calibration, record->calibration_phrase);
    qc_tallies_add(report->calibrations, calibration ? calibration : _("not recorded"), FALSE);
    note_checks_not_made(report, record);
    g_hash_table_add(report->tested, g_strdup(record->serial));
}

static void note_cosmetic_check(QcLotReport *report, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    g_hash_table_insert(
        report->cosmetics, g_strdup(record->serial),
        record->verdict == QC_VERDICT_PASS ? NULL : qc_defects_text(record->defects, 3, FALSE));
}

static void note_failure(QcLotReport *report, const QcStoredRecord *result)
{
    guint place = result->kind == QC_KIND_TEST ? report->failed_tests++ : report->failed->len;
    report->failures++;
    if (place < QC_MOST_PICTURES)
        g_ptr_array_insert(report->failed, (int)place, g_strdup(result->record->id));
    g_ptr_array_set_size(report->failed, (int)MIN(report->failed->len, QC_MOST_PICTURES));
}

static gboolean survey_result(const QcStoredRecord *result, gpointer data, GError **error)
{
    QcLotReport *report = data;
    const QcRecord *record = result->record;
    QcStamp when = { .time_us = record->time_us, .utc_offset_s = record->utc_offset_s };
    if (!report->earliest.time_us || when.time_us < report->earliest.time_us)
        report->earliest = when;
    if (when.time_us > report->latest.time_us)
        report->latest = when;
    qc_tallies_add(report->operators, record->operator_name, FALSE);
    qc_tallies_add(report->stations, record->station, FALSE);

    report->retests += result->retest && result->kind == QC_KIND_TEST;
    if (result->first && result->kind == QC_KIND_TEST)
        note_test(report, record);
    else if (result->first)
        note_cosmetic_check(report, result);
    if (result->first && record->verdict == QC_VERDICT_FAIL)
        note_failure(report, result);
    return !g_cancellable_is_cancelled(report->stop) || qc_fail(error, QC_ERROR_ABORTED, "stopped");
}

QcLotReport *qc_lot_report_new(QcDb *db, const QcLot *lot, GCancellable *stop, GError **error)
{
    g_autoptr(QcLotReport) report = g_new0(QcLotReport, 1);
    *report = (QcLotReport){
        .db = db,
        .lot = lot,
        .stop = stop,
        .operators = qc_tallies_new(),
        .stations = qc_tallies_new(),
        .conditions = qc_tallies_new(),
        .calibrations = qc_tallies_new(),
        .not_made = qc_tallies_new(),
        .cosmetics = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .tested = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .failed = g_ptr_array_new_with_free_func(g_free),
    };
    QcStatsFilter filter = { .simulated = lot->simulated, .lot_id = lot->id };
    g_autofree char *profile = qc_db_lot_profile_text(db, lot, error);
    report->profile = profile ? qc_profile_parse(lot->module, profile, NULL) : NULL;
    report->process = profile ? qc_spc_load(db, &filter, stop, error) : NULL;
    return report->process && qc_db_lot_each_result(db, lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS,
                                                    survey_result, report, error)
               ? g_steal_pointer(&report)
               : NULL;
}

void qc_lot_report_free(QcLotReport *report)
{
    GArray *tallies[] = { report->operators, report->stations, report->conditions,
                          report->calibrations, report->not_made };
    for (gsize i = 0; i < G_N_ELEMENTS(tallies); i++)
        g_array_unref(tallies[i]);
    g_clear_pointer(&report->process, qc_spc_free);
    g_clear_pointer(&report->profile, qc_profile_free);
    g_hash_table_unref(report->cosmetics);
    g_hash_table_unref(report->tested);
    g_ptr_array_unref(report->failed);
    g_free(report);
}
