#include "reports/pdf/lot_pdf.h"

#include "reports/charts/chart.h"
#include "reports/pdf/lot_private.h"
#include "reports/pdf/spc_pdf.h"
#include "reports/stats/oc_curve.h"
#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

#define OC_POINTS 101

/* A reduced plan also accepts between its two numbers. */
static double chance_of_acceptance(const QcPlan *plan, double defective)
{
    return qc_oc_binomial(plan->sample_size, plan->reject - 1, defective);
}

static void add_risk_table(QcPages *pages, const QcLot *lot)
{
    const QcPageColumn columns[] = {
        { _("Class"), 1 },
        { _("Lots accepted at the AQL"), 2, TRUE },
        /* xgettext:no-c-format */
        { _("Defective share accepted 95 % of the time"), 2, TRUE },
        /* xgettext:no-c-format */
        { _("Defective share accepted 10 % of the time"), 2, TRUE },
    };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcPlan *plan = &lot->classes[i].plan;
        double aql = g_ascii_strtod(plan->aql, NULL) / 100;
        qc_page_table_add(
            table,
            (const char *[]){
                qc_grade_title(i), qc_percent(chance_of_acceptance(plan, aql)).text,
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
        g_snprintf(names[i], sizeof names[i], _("%s: n %u, Ac %u, Re %u"), qc_grade_title(i),
                   plan->sample_size, plan->accept, plan->reject);
        curves[i] = (QcCurve){ names[i], x, y[i], OC_POINTS };
    }
    /* xgettext:no-c-format */
    QcLineChart chart = { curves, QC_GRADE_COUNT, _("Defective units (%)"),
                          _("Chance of acceptance (%)"), .y_to = 100 };
    qc_pages_heading(pages, _("Operating characteristic of the plan"), 235);
    qc_pages_skip(pages, 4);
    qc_chart_lines(qc_pages_canvas(pages), qc_pages_take(pages, 150), &chart);
    qc_pages_skip(pages, 4);
    add_risk_table(pages, lot);
    qc_pages_note(pages, _("Binomial, for a run of lots from one process. Acceptance gives the "
                           "supplier no right to ship a defective unit."));
}

/* What people typed stays as it is; what the station wrote is translated. */
static char *describe_event(const QcLot *lot, const QcLotEvent *event)
{
    if (event->kind == QC_LOT_EVENT_ROOM)
        return g_strdup_printf("%s °C, %s %%RH", qc_fixed(event->room_celsius, 1).text,
                               qc_fixed(event->room_humidity_percent, 0).text);
    if (event->kind == QC_LOT_EVENT_STOPPED)
        return g_strdup_printf(_("%u failures in a row"), lot->stop_after);
    if (event->kind == QC_LOT_EVENT_DEVIATED && event->detail) {
        g_autofree char *what = qc_lot_departure_text(event->detail);
        return g_strjoin(": ", what, event->reason, NULL);
    }
    return event->kind == QC_LOT_EVENT_CLOSED && event->reason ? qc_reason_text(event->reason)
                                                               : g_strdup(event->reason);
}

static void add_history(QcPages *pages, const QcLot *lot)
{
    const QcPageColumn columns[] = {
        { _("Time"), 2.1 }, { _("Event"), 1.9 }, { _("By"), 1.6 }, { _("Details"), 4 }
    };
    qc_pages_heading(pages, _("History of the lot"), 45);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    g_autofree char *opening = g_strdup_printf(_("Record %s"), lot->id);
    qc_page_table_add(
        table,
        (const char *[]){ qc_moment(lot->opened.time_us, lot->opened.utc_offset_s).text,
                          _("Opened"), lot->opened.who, opening },
        NULL);
    for (guint i = 0; i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind == QC_LOT_EVENT_PLANNED)
            continue;
        g_autofree char *name = g_strjoin(
            ": ", qc_key_title(qc_lot_event_names[event->kind]).text,
            event->detail && event->kind != QC_LOT_EVENT_DEVIATED ? qc_word(event->detail) : NULL,
            NULL);
        g_autofree char *note = describe_event(lot, event);
        qc_page_table_add(
            table,
            (const char *[]){ qc_moment(event->stamp.time_us, event->stamp.utc_offset_s).text, name,
                              event->stamp.who, note },
            NULL);
    }
}

char *qc_lot_report_number(const QcLot *lot)
{
    static const char *const prefixes[] = { "IQC", "FQC", "OQC" };
    return qc_lot_paper_number(lot, prefixes[lot->mode]);
}

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const char *const kinds[] = {
        [QC_MODE_INCOMING] = _("Incoming inspection of OLED display modules"),
        [QC_MODE_PRODUCTION] = _("Production test of OLED display modules, every unit"),
        [QC_MODE_OUTGOING] = _("Outgoing inspection of OLED display modules"),
    };
    const QcLotReport *report = data;
    const QcLot *lot = report->lot;
    qc_pages_signatures(
        pages, (const char *[]){
                   _("Inspector"), _("Quality manager"),
                   lot->mode == QC_MODE_INCOMING ? _("Received by the supplier") : NULL, NULL });
    qc_pages_title(pages, _("Lot inspection report"), kinds[lot->mode]);
    qc_lot_report_verdict(pages, lot);
    qc_lot_report_identity(pages, lot);
    qc_lot_report_plan(pages, lot);
    if (!qc_lot_report_failed_units(pages, report, error))
        return FALSE;
    qc_lot_report_conditions(pages, report);
    if (qc_pages_number(pages) == 1)
        qc_pages_break(pages);
    qc_pages_defects(pages, report->process);
    qc_pages_measurements(pages, report->process);
    if (lot->mode != QC_MODE_PRODUCTION)
        add_oc_curves(pages, lot);
    add_history(pages, lot);
    return qc_lot_report_unit_table(pages, report, error);
}

gboolean qc_pdf_write_lot(QcDb *db, const QcLot *lot, const QcCompany *company, const char *path,
                          GCancellable *stop, GError **error)
{
    g_autoptr(QcLotReport) report = qc_lot_report_new(db, lot, stop, error);
    g_autofree char *subject = g_strdup_printf(_("Lot %s"), lot->name);
    g_autofree char *number = qc_lot_report_number(lot);
    QcPaper paper = {
        _("Lot inspection report"), subject, lot->simulated, compose, report, company, number
    };
    return report && qc_pages_write(&paper, path, error);
}
