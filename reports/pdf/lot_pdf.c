#include "reports/pdf/lot_pdf.h"

#include "reports/charts/chart.h"
#include "reports/pdf/lot_private.h"
#include "reports/pdf/spc_pdf.h"
#include "reports/stats/oc_curve.h"
#include "reports/text/names.h"

#include <math.h>

#define OC_POINTS 101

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
        g_strdup_printf("sequence %s, bus %s, supply %s", record->sequence ? record->sequence : "-",
                        record->bus ? record->bus : "-", record->supply ? record->supply : "-");
    report->tests++;
    report->marginal += record->marginal != FALSE;
    qc_tallies_add(report->conditions, condition, FALSE);
    qc_tallies_add(report->calibrations, record->calibration ? record->calibration : "not recorded",
                   FALSE);
    note_checks_not_made(report, record);
    g_hash_table_add(report->tested, g_strdup(record->serial));
    if (record->verdict == QC_VERDICT_FAIL && report->failed_tests++ < QC_MOST_PICTURES)
        g_ptr_array_add(report->pictured, g_strdup(record->id));
}

static void note_cosmetic_check(QcLotReport *report, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    g_hash_table_insert(
        report->cosmetics, g_strdup(record->serial),
        record->verdict == QC_VERDICT_PASS ? NULL : qc_defects_text(record->defects, 3, FALSE));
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
    return !g_cancellable_is_cancelled(report->stop) || qc_fail(error, QC_ERROR_ABORTED, "stopped");
}

/* A reduced plan also accepts between its two numbers. */
static double chance_of_acceptance(const QcPlan *plan, double defective)
{
    return qc_oc_binomial(plan->sample_size, plan->reject - 1, defective);
}

static void add_risk_table(QcPages *pages, const QcLot *lot)
{
    static const QcPageColumn columns[] = {
        { "Class", 1 },
        { "Lots accepted at the AQL", 2, TRUE },
        { "Defective share accepted 95 % of the time", 2, TRUE },
        { "Defective share accepted 10 % of the time", 2, TRUE },
    };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcPlan *plan = &lot->classes[i].plan;
        double aql = g_ascii_strtod(plan->aql, NULL) / 100;
        qc_page_table_add(
            table,
            (const char *[]){
                qc_plain_name(qc_grade_names[i]).text,
                qc_percent(chance_of_acceptance(plan, aql)).text,
                qc_percent(qc_oc_quality_at(plan->sample_size, plan->reject - 1, 0.95)).text,
                qc_percent(qc_oc_quality_at(plan->sample_size, plan->reject - 1, 0.1)).text },
            NULL);
    }
}

static void add_oc_curves(QcPages *pages, const QcLot *lot)
{
    double widest = 0, x[OC_POINTS], y[QC_GRADE_COUNT][OC_POINTS];
    char names[QC_GRADE_COUNT][64];
    QcCurve curves[QC_GRADE_COUNT];
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcPlan *plan = &lot->classes[i].plan;
        widest = fmax(widest, qc_oc_quality_at(plan->sample_size, plan->reject - 1, 0.01));
    }
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcPlan *plan = &lot->classes[i].plan;
        for (guint point = 0; point < OC_POINTS; point++) {
            x[point] = 100 * (widest > 0 ? widest : 1) * point / (OC_POINTS - 1);
            y[i][point] = 100 * chance_of_acceptance(plan, x[point] / 100);
        }
        g_snprintf(names[i], sizeof names[i], "%s: n %u, Ac %u, Re %u",
                   qc_plain_name(qc_grade_names[i]).text, plan->sample_size, plan->accept,
                   plan->reject);
        curves[i] = (QcCurve){ names[i], x, y[i], OC_POINTS };
    }
    QcLineChart chart = { curves, QC_GRADE_COUNT, "Defective units (%)", "Chance of acceptance (%)",
                          .y_to = 100 };
    qc_pages_heading(pages, "Operating characteristic of the plan", 235);
    qc_pages_skip(pages, 4);
    qc_chart_lines(qc_pages_canvas(pages), qc_pages_take(pages, 150), &chart);
    qc_pages_skip(pages, 4);
    add_risk_table(pages, lot);
    qc_pages_note(pages, "Binomial, for a run of lots from one process. Acceptance gives the "
                         "supplier no right to ship a defective unit.");
}

static void add_history(QcPages *pages, const QcLot *lot)
{
    static const QcPageColumn columns[] = {
        { "Time", 2.1 }, { "Event", 1.9 }, { "By", 1.6 }, { "Details", 4 }
    };
    qc_pages_heading(pages, "History of the lot", 45);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    g_autofree char *opening = g_strdup_printf("Record %s", lot->id);
    qc_page_table_add(
        table,
        (const char *[]){ qc_moment(lot->opened.time_us, lot->opened.utc_offset_s).text, "Opened",
                          lot->opened.who, opening },
        NULL);
    for (guint i = 0; i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind == QC_LOT_EVENT_PLANNED)
            continue;
        g_autofree char *name = g_strjoin(": ", qc_plain_name(qc_lot_event_names[event->kind]).text,
                                          event->detail, NULL);
        g_autofree char *room =
            g_strdup_printf("%s °C, %s %%RH", qc_fixed(event->room_celsius, 1).text,
                            qc_fixed(event->room_humidity_percent, 0).text);
        qc_page_table_add(
            table,
            (const char *[]){ qc_moment(event->stamp.time_us, event->stamp.utc_offset_s).text, name,
                              event->stamp.who,
                              event->kind == QC_LOT_EVENT_ROOM ? room : event->reason },
            NULL);
    }
}

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const QcLotReport *report = data;
    qc_lot_report_cover(pages, report);
    qc_pages_measurements(pages, report->process);
    qc_pages_defects(pages, report->process);
    if (report->lot->mode != QC_MODE_PRODUCTION)
        add_oc_curves(pages, report->lot);
    if (!qc_lot_report_failed_units(pages, report, error))
        return FALSE;
    add_history(pages, report->lot);
    return qc_lot_report_unit_table(pages, report, error);
}

gboolean qc_pdf_write_lot(QcDb *db, const QcLot *lot, const char *path, GCancellable *stop,
                          GError **error)
{
    QcStatsFilter filter = { .simulated = lot->simulated, .lot_id = lot->id };
    g_autoptr(QcSpc) process = qc_spc_load(db, &filter, stop, error);
    g_autoptr(GArray) operators = qc_tallies_new();
    g_autoptr(GArray) stations = qc_tallies_new();
    g_autoptr(GArray) conditions = qc_tallies_new();
    g_autoptr(GArray) calibrations = qc_tallies_new();
    g_autoptr(GArray) not_made = qc_tallies_new();
    g_autoptr(GHashTable) cosmetics =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) tested = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) pictured = g_ptr_array_new_with_free_func(g_free);
    QcLotReport report = {
        db,
        lot,
        stop,
        process,
        operators,
        stations,
        conditions,
        calibrations,
        not_made,
        .cosmetics = cosmetics,
        .tested = tested,
        .pictured = pictured,
    };
    g_autofree char *subject = g_strdup_printf("Lot %s", lot->name);
    QcPaper paper = { "Lot inspection report", subject, lot->simulated, compose, &report };
    return process &&
           qc_db_lot_each_result(db, lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, survey_result,
                                 &report, error) &&
           qc_pages_write(&paper, path, error);
}
