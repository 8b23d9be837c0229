/* The endurance run's report on paper. */
#include "reports/charts/chart.h"
#include "reports/pdf/page_parts.h"
#include "reports/studies/endurance_report.h"
#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

static void add_verdict(QcPages *pages, const QcEnduranceRun *run,
                        const QcEnduranceOutcome *outcome)
{
    const QcPalette *palette = &qc_palette_light;
    const QcColour *colour = g_str_equal(outcome->verdict, "pass")   ? &palette->good
                             : g_str_equal(outcome->verdict, "fail") ? &palette->bad
                                                                     : &palette->muted;
    g_autofree char *word = g_ascii_strup(qc_word(outcome->verdict), -1);
    g_autofree char *why = g_strdup(_(outcome->reason));
    if (!run->test.rating && run->duration_s < run->test.duration_s) {
        g_free(why);
        why = g_strdup_printf(_("%s A shortened run: %s, where the datasheet asks for %s."),
                              _(outcome->reason), qc_hours(run->duration_s).text,
                              qc_hours(run->test.duration_s).text);
    }
    qc_pages_banner(pages, colour, word, qc_endurance_caveats(run), why);
}

/* Of either test, each once. */
static char *describe_gaps(const QcEnduranceRun *run)
{
    g_auto(GStrv) before = qc_checks_not_made(run->before, TRUE);
    g_auto(GStrv) after = run->after ? qc_checks_not_made(run->after, TRUE) : NULL;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)before);
    for (char **each = after; each && *each; each++)
        if (!g_strv_contains((const char *const *)before, *each))
            g_strv_builder_add(builder, *each);
    g_auto(GStrv) gaps = g_strv_builder_end(builder);
    return g_strjoinv("; ", gaps);
}

static void add_facts(QcPages *pages, const QcEnduranceRun *run, const QcEnduranceOutcome *outcome)
{
    g_autofree char *exposure =
        g_strdup_printf(_("%s of %s, %s; interruptions: %u"), qc_hours(run->elapsed_s).text,
                        qc_hours(run->duration_s).text,
                        /* xgettext:no-c-format */
                        run->test.powered ? _("showing a 50 % checkerboard") : _("unpowered"),
                        run->segments ? run->segments - 1 : 0);
    g_autofree char *chamber =
        g_strdup_printf(_("%s (set by hand, not measured by the station)"), run->test.chamber);
    g_autofree char *recovery =
        g_strdup_printf(_("%s in the room; %s required"), qc_hours(run->recovered_s).text,
                        qc_hours(run->test.recovery_s).text);
    g_autofree char *left =
        g_strdup_printf(_("%s of the first reading"), qc_percent(outcome->remaining).text);
    g_autofree char *life =
        g_strdup_printf(_("about %s of a pixel being lit, extrapolated as an exponential decay"),
                        qc_amount(outcome->half_life_s / 3600, "h").text);
    g_autofree char *calibration =
        qc_phrase_show(run->before->calibration, run->before->calibration_phrase);
    g_autofree char *gaps = describe_gaps(run);
    QcPageFact identity[] = {
        { _("Run"), run->name },
        { _("Station"), run->started.station },
        { _("Module"), run->module },
        { _("Serial"), run->serial },
    };
    QcPageFact facts[] = {
        { _("Conditions"), chamber },
        { _("Exposure"), exposure },
        { _("Recovery"), run->test.recovery_s > 0 ? recovery : _("none required") },
        { _("Calibration"), calibration },
        { _("Checks not made"), gaps[0] ? gaps : _("None") },
        { _("Luminance left"), isnan(outcome->remaining) ? _("not measured") : left },
        { _("Time to half"),
          isnan(outcome->half_life_s) ? _("the log shows no clear decay") : life },
        { _("Rated life"), run->test.rating },
    };
    qc_pages_facts(pages, 2, identity, G_N_ELEMENTS(identity));
    qc_pages_facts(pages, 1, facts, G_N_ELEMENTS(facts) - !run->test.rating - !run->test.powered);
}

static void add_comparison(QcPages *pages, const QcEnduranceRun *run)
{
    const QcPageColumn columns[] = {
        { _("Measurement"), 2.2 }, { _("Limits"), 2.2 },     { _("Before"), 1.4, TRUE },
        { _("After"), 1.4, TRUE }, { _("Change"), 1, TRUE }, { _("Result"), 1, TRUE },
    };
    qc_pages_heading(pages, _("Before and after"), 50);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < run->before->measurements->len; i++) {
        const QcMeasurement *before = &g_array_index(run->before->measurements, QcMeasurement, i);
        const QcMeasurement *after = qc_endurance_after(run, before);
        double value = after ? after->value : NAN;
        QcOutcome result = after ? after->result : QC_OUTCOME_NOT_RUN;
        qc_page_table_add(
            table,
            (const char *[]){
                qc_reading_title(run->before, before).text,
                qc_limits_text(before->min, before->max, before->unit).text,
                qc_amount(before->value, before->unit).text, qc_amount(value, before->unit).text,
                qc_change(before->value, value).text, qc_key_title(qc_outcome_name(result)).text },
            (const QcColour * [G_N_ELEMENTS(columns)]){
                [5] = result == QC_OUTCOME_FAIL ? &qc_palette_light.bad : NULL });
    }
    if (!run->after)
        return;
    g_autofree char *defects = qc_defects_text(run->after->defects, 20, TRUE);
    qc_pages_text(pages, defects[0] ? &qc_palette_light.bad : NULL, _("Defects afterwards:%s%s"),
                  defects[0] ? "\n" : _(" none."), defects);
}

static void add_log_chart(QcPages *pages, QcFigureGrid *grid, const QcEnduranceRun *run,
                          const char *title, const char *unit, gsize member)
{
    guint count = run->samples->len;
    g_autofree double *hours = g_new(double, count);
    g_autofree double *values = g_new(double, count);
    double first = NAN;
    for (guint i = 0; i < count; i++) {
        const QcSoakSample *sample = &g_array_index(run->samples, QcSoakSample, i);
        hours[i] = sample->elapsed_s / 3600;
        values[i] = G_STRUCT_MEMBER(double, sample, member);
        first = isnan(first) ? values[i] : first;
    }
    /* At least 4 % of range, or noise would fill the chart and look like change. */
    QcLineChart chart = { &(QcCurve){ NULL, hours, values, count },
                          1,
                          _("Hours"),
                          unit,
                          .y_from = 0.97 * first,
                          .y_to = 1.01 * first };
    if (member == offsetof(QcSoakSample, luminance_cd_m2)) {
        chart.limit = first / 2;
        chart.limit_name = _("half");
    }
    qc_chart_lines(qc_pages_canvas(pages), qc_pages_figure(pages, grid, title, NULL), &chart);
}

static void add_history(QcPages *pages, const QcEnduranceRun *run)
{
    const QcPageColumn columns[] = {
        { _("Time"), 2.1 }, { _("Exposure"), 1.1, TRUE }, { _("By"), 1.5 }, { _("Event"), 5 }
    };
    qc_pages_heading(pages, _("History of the run"), 45);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < run->events->len; i++) {
        const QcEnduranceEvent *event = &g_array_index(run->events, QcEnduranceEvent, i);
        g_autofree char *text = qc_reason_text(event->text);
        qc_page_table_add(
            table,
            (const char *[]){ qc_moment(event->stamp.time_us, event->stamp.utc_offset_s).text,
                              qc_hours(event->elapsed_s).text, event->stamp.who, text },
            NULL);
    }
}

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const QcEnduranceRun *run = data;
    QcEnduranceOutcome outcome = qc_endurance_judge(run);
    qc_pages_signatures(pages, (const char *[]){ _("Test engineer"), _("Quality manager"), NULL });
    qc_pages_title(pages, _("Endurance test report"), qc_word(run->test.title));
    add_verdict(pages, run, &outcome);
    add_facts(pages, run, &outcome);
    add_comparison(pages, run);
    if (run->samples->len) {
        QcFigureGrid wide = { 1, 140 }, pair = { 2, 150 };
        qc_pages_heading(pages, _("During the run"), wide.height);
        add_log_chart(pages, &wide, run, _("Luminance"), "cd/m2",
                      offsetof(QcSoakSample, luminance_cd_m2));
        add_log_chart(pages, &pair, run, _("Panel current"), "A", offsetof(QcSoakSample, panel_a));
        add_log_chart(pages, &pair, run, _("Logic current"), "A", offsetof(QcSoakSample, idd_a));
    }
    add_history(pages, run);
    return TRUE;
}

gboolean qc_endurance_write_pdf(const QcEnduranceRun *run, const char *path, GError **error)
{
    QcPaper paper = { _("Endurance test report"), run->name, run->simulated, compose, run };
    return qc_pages_write(&paper, path, error);
}
