/* The steps that judge the light: by camera, by the operator's eye, or from a typed reading. */
#include "tests_seq/engine/identity.h"
#include "tests_seq/optics/patterns.h"
#include "tests_seq/steps/steps.h"

#include <glib/gi18n.h>
#include <math.h>

/* A picture left standing burns in. */
#define ANSWER_DEADLINE_S 300
/* Of the usual panel current. No lit panel draws so little: its shunt is bridged. */
#define UNMETERED_SHARE 0.05

const char *const qc_pattern_defect_kinds[] = {
    "no_display",    "missing_line", "pixel_short", "darker_pixel",
    "wrong_display", "non_uniform",  NULL,
};

static gboolean host_show(gpointer run, const guint8 *lit, GError **error)
{
    return qc_run_show(run, lit, error);
}

static gboolean host_wait_until(gpointer data, gint64 time_ns, GError **error)
{
    /* A finished reading is collected in time that would be spent waiting anyway. */
    QcRun *run = data;
    if (run->collect_reading && run->reading_ready_ns <= qc_run_now(run) &&
        !qc_run_settle(run, error))
        return FALSE;
    return qc_run_wait_until(run, time_ns, error);
}

void qc_step_describe_live(QcRun *run, const char *name, QcLiveHost *host, QcLiveRequest *request)
{
    *host = (QcLiveHost){
        .show = host_show, .wait_until = host_wait_until, .clock = run->clock, .data = run
    };
    *request = (QcLiveRequest){ .camera = run->rig->camera,
                                .profile = run->profile,
                                .supply = run->request->supply,
                                .scan_period_ns = run->mode->scan_ns,
                                .calibration = run->rig->calibration,
                                .judge_light = qc_run_limits_hold(run),
                                .step = name,
                                .all_on_since_ns = run->all_on_ns };
}

static gboolean explain_darkness(QcRun *run, GError **error)
{
    if (!qc_step_panel_is_idle(run))
        return qc_run_doubt(run, QC_END_NO_LIGHT,
                            isnan(run->panel_a)
                                ? "the camera sees no light"
                                : "the module draws its full current, but the camera sees no light",
                            error);
    qc_defects_add(run->record->defects, "no_display", -1, -1,
                   "nothing lights, and the panel draws next to no current");
    return TRUE;
}

/* For a module that has been seen lit. */
static gboolean accept_light(QcRun *run, GError **error)
{
    if (run->panel_a < UNMETERED_SHARE * qc_step_usual_panel_a(run))
        return qc_fail(error, QC_ERROR_METER,
                       "the module is lit, but the %s meter reads next to no current",
                       qc_rail_names[run->panel_rail]);
    return qc_identity_require_acknowledge(run, error);
}

gboolean qc_step_finish_patterns(QcRun *run, GError **error)
{
    g_autoptr(QcLive) live = g_steal_pointer(&run->live);
    if (!live)
        return TRUE;
    qc_run_blame(run, run->step);
    gboolean nothing_lit = FALSE;
    g_autoptr(GError) cause = NULL;
    gboolean judged = FALSE;
    if (qc_live_finish(live, run->record, &nothing_lit, &cause))
        judged = nothing_lit ? explain_darkness(run, error) : accept_light(run, error);
    else if (g_error_matches(cause, QC_ERROR, QC_ERROR_FAINT))
        qc_run_doubt(run, QC_END_NO_LIGHT, "the camera sees too little light to judge", error);
    else
        g_propagate_error(error, g_steal_pointer(&cause));
    if (judged)
        qc_run_note(run, run->live_step, QC_OUTCOME_PASS, NULL);
    qc_run_blame(run, run->live_step);
    return judged;
}

static gboolean judge_by_camera(QcRun *run, const QcStep *step, GError **error)
{
    QcLiveHost host;
    QcLiveRequest request;
    if (!qc_step_finish_patterns(run, error) || !qc_run_light_all(run, error))
        return FALSE;
    qc_step_describe_live(run, step->name, &host, &request);
    run->live = qc_live_capture(&host, &request, error);
    if (!run->live)
        return FALSE;
    /* The analysis goes on beside the later steps, unless they depend on it. */
    run->live_step = run->step;
    qc_run_note(run, run->step, QC_OUTCOME_NOT_RUN, "the pictures were not judged");
    return qc_run_poll(run, error) && (!step->stop_on_fail || qc_step_finish_patterns(run, error));
}

static gboolean ask(QcRun *run, const QcQuestion *question, QcAnswer *answer, GError **error)
{
    const QcObserver *observer = &run->request->observer;
    if (!observer->ask || !observer->answered)
        return qc_fail(error, QC_ERROR_STATION,
                       "this step needs an operator, and none can be asked");
    /* A person answers on the wall's clock, whichever the bench keeps. */
    gint64 deadline_us = g_get_monotonic_time() + ANSWER_DEADLINE_S * (gint64)G_USEC_PER_SEC;
    gboolean waiting = TRUE;
    *answer = (QcAnswer){ NULL, NAN };
    observer->ask(observer->data, question);
    while (waiting && !observer->answered(observer->data, answer))
        waiting = g_get_monotonic_time() < deadline_us
                      ? qc_run_wait_until(run, qc_run_now(run) + run->poll_ns, error)
                      : qc_fail(error, QC_ERROR_ABORTED, "no answer came in %d minutes",
                                ANSWER_DEADLINE_S / 60);
    observer->ask(observer->data, NULL);
    /* An answer counts only if the bench was sound up to that moment. */
    return waiting && qc_run_poll(run, error);
}

static gboolean record_answer(QcRun *run, QcPattern pattern, const char *kind_name, GError **error)
{
    gboolean dark = g_strcmp0(kind_name, "no_display") == 0;
    if (dark && pattern == QC_PATTERN_ALL_ON && !run->present)
        return qc_run_doubt(run, QC_END_NO_MODULE,
                            "nothing lights: the socket is empty or the module is dead", error);
    if (kind_name) {
        g_autofree char *detail =
            g_strdup_printf("seen by the operator in the pattern %s", qc_pattern_name(pattern));
        qc_defects_add(run->record->defects, kind_name, -1, -1, detail);
    }
    return dark || accept_light(run, error);
}

static gboolean judge_by_eye(QcRun *run, const QcStep *step, GError **error)
{
    const QcPanelSpec *panel = &run->profile->panel;
    const QcLimit uniformity = { panel->uniformity, NAN, NAN };
    qc_record_not_run(run->record, step->name, "uniformity", "", &uniformity);
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++)
        qc_run_cannot_measure(run, figure);
    if (!qc_run_light_all(run, error))
        return FALSE;
    QcAnswer answer = { NULL, NAN };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT && !answer.defect_kind; pattern++) {
        g_autoptr(QcImage) picture = qc_pattern_draw(pattern, panel);
        QcQuestion question = { _(qc_pattern_description(pattern)), picture->pixels, panel->width,
                                panel->height };
        if (!qc_run_show(run, picture->pixels, error) || !ask(run, &question, &answer, error) ||
            !record_answer(run, pattern, answer.defect_kind, error))
            return FALSE;
    }
    qc_run_note(run, run->step, QC_OUTCOME_PASS, "judged by the operator");
    return TRUE;
}

gboolean qc_step_patterns(QcRun *run, const QcStep *step, GError **error)
{
    run->glass_checked = run->patterns_judged = TRUE;
    return run->rig->camera ? judge_by_camera(run, step, error) : judge_by_eye(run, step, error);
}

static void drop_not_run(QcRecord *record, const char *name)
{
    for (guint i = record->measurements->len; i-- > 0;) {
        const QcMeasurement *measurement = &g_array_index(record->measurements, QcMeasurement, i);
        if (measurement->result == QC_OUTCOME_NOT_RUN && g_str_equal(measurement->name, name))
            g_array_remove_index(record->measurements, i);
    }
}

gboolean qc_step_typed_light(QcRun *run, const QcStep *step, GError **error)
{
    const char *const texts[] = { _("Type the luminance that the light meter shows."),
                                  _("Type the CIE x that the light meter shows."),
                                  _("Type the CIE y that the light meter shows.") };
    if (!qc_step_finish_patterns(run, error) || !qc_run_light_all(run, error))
        return FALSE;
    qc_run_note(run, run->step, QC_OUTCOME_NOT_RUN, "nothing was typed");
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++) {
        QcQuestion question = { .text = texts[figure - QC_FIGURE_LUMINANCE],
                                .unit = qc_figure_unit(figure) };
        QcAnswer answer;
        if (!ask(run, &question, &answer, error))
            return FALSE;
        drop_not_run(run->record, qc_figure_name(figure));
        if (isnan(answer.value)) {
            qc_run_cannot_measure(run, figure);
            continue;
        }
        qc_run_measure(run, run->step, figure, answer.value)->typed = TRUE;
        qc_run_note(run, run->step, QC_OUTCOME_PASS, NULL);
    }
    return TRUE;
}
