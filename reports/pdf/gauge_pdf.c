/* The gauge study's report on paper. */
#include "reports/charts/chart.h"
#include "reports/pdf/page_parts.h"
#include "reports/stats/statistics.h"
#include "reports/studies/gauge_report.h"
#include "reports/text/wording.h"

#include <glib/gi18n.h>
#include <math.h>

static const QcColour *verdict_colour(QcGaugeVerdict verdict)
{
    const QcPalette *palette = &qc_palette_light;
    return (const QcColour *[]){ &palette->muted, &palette->bad, &palette->warning,
                                 &palette->good }[verdict];
}

static const char *verdict_word(QcGaugeVerdict verdict)
{
    return (const char *[]){ _("undecided"), _("unacceptable"), _("marginal"),
                             _("acceptable") }[verdict];
}

static QcWords significant(double value)
{
    QcWords words = { "-" };
    if (isfinite(value))
        g_ascii_formatd(words.text, sizeof words.text, "%.4g", value);
    return words;
}

static void add_design(QcPages *pages, const QcGaugeStudy *study)
{
    g_autofree char *parts = g_strjoinv(", ", study->parts);
    g_autofree char *appraisers = g_strjoinv(", ", study->appraisers);
    g_autofree char *design = g_strdup_printf(
        _("%u parts × %u %s × %u repeats, crossed"), study->part_count, study->appraiser_count,
        study->by_socket ? ngettext("socket", "sockets", study->appraiser_count)
                         : ngettext("operator", "operators", study->appraiser_count),
        study->repeats);
    g_autofree char *started = g_strdup_printf(
        _("%s by %s at %s"), qc_moment(study->started.time_us, study->started.utc_offset_s).text,
        study->started.who, study->started.station);
    QcPageFact facts[] = {
        { _("Study"), study->name },
        { study->module ? _("Module") : _("Readings from"),
          study->module ? study->module : study->source },
        { _("Design"), design },
        { _("Parts"), parts },
        { study->by_socket ? _("Sockets") : _("Operators"), appraisers },
        { study->module ? _("Started") : _("Read in"), started },
    };
    qc_pages_facts(pages, 1, facts, G_N_ELEMENTS(facts));
}

static void add_summary(QcPages *pages, const QcGaugeStudy *study)
{
    const QcPageColumn columns[] = {
        { _("Measurement"), 110 },        { _("Limits"), 100 },
        { _("Gauge std dev"), 68, TRUE }, { _("Of tolerance"), 60, TRUE },
        { _("Of study"), 50, TRUE },      { _("Categories"), 52, TRUE },
        { _("Verdict"), 65, TRUE },
    };
    qc_pages_heading(pages, _("Summary"), 50);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < study->measurements->len; i++) {
        const QcGaugeMeasurement *each = study->measurements->pdata[i];
        QcComponent own = each->complete ? each->gauge.components[QC_COMPONENT_GAUGE]
                                         : (QcComponent){ NAN, NAN, NAN, NAN, NAN };
        qc_page_table_add(
            table,
            (const char *[]){
                qc_word(each->title.text), qc_limits_text(each->min, each->max, each->unit).text,
                qc_amount(own.sd, each->unit).text, qc_percent(own.of_tolerance).text,
                qc_percent(own.of_study).text,
                qc_fixed(each->complete ? each->gauge.distinct_categories : NAN, 0).text,
                each->complete ? verdict_word(each->gauge.verdict) : _("lacks readings") },
            (const QcColour * [G_N_ELEMENTS(columns)]){ [6] =
                                                            verdict_colour(each->gauge.verdict) });
    }
    qc_pages_note(
        pages,
        _("The gauge's six standard deviations are held against the tolerance: under 10 %% is "
          "acceptable, up to 30 %% marginal. With one limit, the tolerance is twice the mean's "
          "distance from it. With none, the share of the study's variation decides, and counts "
          "for the study only if no measurement has a limit. Five or more distinct categories "
          "are needed to tell these parts from each other."));
}

static void add_anova(QcPages *pages, const QcGauge *gauge, const char *const *sources)
{
    const QcPageColumn columns[] = {
        { _("Source"), 2.4 },
        { "DF", 1, TRUE },
        { _("Sum of squares"), 1.6, TRUE },
        { _("Mean square"), 1.6, TRUE },
        { "F", 1.3, TRUE },
        { "p", 1.3, TRUE },
    };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < QC_SOURCE_COUNT; i++) {
        const QcAnovaRow *row = &gauge->anova[i];
        if (row->df)
            qc_page_table_add(table,
                              (const char *[]){ sources[i], qc_fixed(row->df, 0).text,
                                                significant(row->sum_squares).text,
                                                significant(row->mean_square).text,
                                                significant(row->f).text, qc_p_value(row->p).text },
                              NULL);
    }
}

static void add_components(QcPages *pages, const QcGaugeMeasurement *measurement,
                           gboolean by_socket)
{
    const QcPageColumn columns[] = {
        { _("Variation"), 3.4 },          { _("Std dev"), 1.6, TRUE },
        { _("Of variance"), 1.6, TRUE },  { _("Of study"), 1.3, TRUE },
        { _("Of tolerance"), 1.3, TRUE },
    };
    const char *const names[QC_COMPONENT_COUNT] = {
        _("Gauge R&R"),
        _("    Repeatability"),
        _("    Reproducibility"),
        by_socket ? _("        Socket") : _("        Operator"),
        measurement->gauge.pooled ? _("        Interaction (none shown: pooled)")
                                  : _("        Interaction"),
        _("Part to part"),
        _("Total"),
    };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < QC_COMPONENT_COUNT; i++) {
        const QcComponent *each = &measurement->gauge.components[i];
        qc_page_table_add(table,
                          (const char *[]){ names[i], qc_amount(each->sd, measurement->unit).text,
                                            qc_percent(each->of_variance).text,
                                            qc_percent(each->of_study).text,
                                            qc_percent(each->of_tolerance).text },
                          NULL);
    }
}

static void add_charts(QcPages *pages, const QcGaugeStudy *study,
                       const QcGaugeMeasurement *measurement)
{
    guint parts = study->part_count, count = study->appraiser_count;
    g_autofree double *places = g_new(double, parts);
    g_autofree double *means = g_new(double, parts *count);
    g_autofree double *ranges = g_new(double, parts *count);
    g_autofree QcCurve *curves = g_new(QcCurve, 2 * count);
    for (guint appraiser = 0; appraiser < count; appraiser++) {
        for (guint part = 0; part < parts; part++) {
            QcMoments cell = { 0 };
            for (guint repeat = 0; repeat < study->repeats; repeat++)
                qc_moments_add(
                    &cell,
                    measurement->values[(part * count + appraiser) * study->repeats + repeat]);
            places[part] = part;
            means[appraiser * parts + part] = cell.mean;
            ranges[appraiser * parts + part] = cell.greatest - cell.least;
        }
        const char *name = study->appraisers[appraiser];
        curves[appraiser] = (QcCurve){ name, places, means + appraiser * parts, parts, TRUE };
        curves[count + appraiser] =
            (QcCurve){ NULL, places, ranges + appraiser * parts, parts, TRUE };
    }
    QcFigureGrid grid = { 2, 135 };
    QcLineChart chart = { curves, count, "", measurement->unit, (const char *const *)study->parts };
    qc_chart_lines(qc_pages_canvas(pages),
                   qc_pages_figure(pages, &grid, _("Mean of each part"), NULL), &chart);
    chart.curves += count;
    chart.y_to = G_MINDOUBLE; /* so that the axis starts at 0 */
    qc_chart_lines(qc_pages_canvas(pages),
                   qc_pages_figure(pages, &grid, _("Range of its repeats"), NULL), &chart);
}

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const char *const meanings[] = {
        _("Readings are missing, or repeats never differed, so the gauge cannot be judged."),
        /* xgettext:no-c-format */
        _("The gauge takes more than 30 % for at least one measurement."),
        /* xgettext:no-c-format */
        _("The gauge takes 10 to 30 % for at least one measurement."),
        /* xgettext:no-c-format */
        _("The gauge takes under 10 % for every measurement that is judged."),
    };
    const QcGaugeStudy *study = data;
    const char *const sources[] = { _("Part"), study->by_socket ? _("Socket") : _("Operator"),
                                    _("Interaction"), _("Repeatability") };
    QcGaugeVerdict verdict = qc_gauge_study_verdict(study);
    g_autofree char *outcome = g_ascii_strup(verdict_word(verdict), -1);
    qc_pages_signatures(pages,
                        (const char *[]){ _("Quality engineer"), _("Quality manager"), NULL });
    qc_pages_title(pages, _("Gauge R&R study"),
                   _("Repeatability and reproducibility, by analysis of variance"));
    qc_pages_banner(pages, verdict_colour(verdict), outcome, 0, meanings[verdict]);
    add_design(pages, study);
    add_summary(pages, study);
    for (guint i = 0; i < study->measurements->len; i++) {
        const QcGaugeMeasurement *each = study->measurements->pdata[i];
        if (!each->complete)
            continue;
        qc_pages_heading(pages, qc_word(each->title.text), 322);
        add_anova(pages, &each->gauge, sources);
        qc_pages_skip(pages, 5);
        add_components(pages, each, study->by_socket);
        add_charts(pages, study, each);
    }
    return TRUE;
}

gboolean qc_gauge_study_write_pdf(const QcGaugeStudy *study, const char *path, GError **error)
{
    QcPaper paper = { _("Gauge R&R study"), study->name, study->simulated, compose, study };
    return qc_pages_write(&paper, path, error);
}
