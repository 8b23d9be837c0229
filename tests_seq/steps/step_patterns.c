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

static gboolean host_show(gpointer test, const guint8 *lit, GError **error)
{
    return qc_context_show(test, lit, error);
}

static gboolean host_wait_until(gpointer data, gint64 time_ns, GError **error)
{
    /* A finished reading is collected in time that would be spent waiting anyway. */
    QcTestContext *test = data;
    if (test->collect_reading && test->reading_ready_ns <= qc_context_now(test) &&
        !qc_context_settle(test, error))
        return FALSE;
    return qc_context_wait_until(test, time_ns, error);
}

void qc_step_describe_live(QcTestContext *test, const char *name, QcLiveHost *host,
                           QcLiveRequest *request)
{
    *host = (QcLiveHost){
        .show = host_show, .wait_until = host_wait_until, .clock = test->clock, .data = test
    };
    *request = (QcLiveRequest){ .camera = test->rig->camera,
                                .profile = test->profile,
                                .supply = test->request->supply,
                                .scan_period_ns = test->mode->scan_ns,
                                .calibration = test->rig->calibration,
                                .judge_light = qc_context_limits_hold(test),
                                .step = name,
                                .all_on_since_ns = test->all_on_ns };
}

static gboolean explain_darkness(QcTestContext *test, GError **error)
{
    if (!qc_step_panel_is_idle(test))
        return qc_context_needs_confirmation(
            test, QC_END_NO_LIGHT,
            isnan(test->panel_a)
                ? N_("the camera sees no light")
                : N_("the module draws its full current, but the camera sees no light"),
            error);
    qc_defects_add(test->record->defects, "no_display", -1, -1,
                   N_("nothing lights, and the panel draws next to no current"));
    return TRUE;
}

/* For a module that has been seen lit. */
static gboolean accept_light(QcTestContext *test, GError **error)
{
    if (test->panel_a < UNMETERED_SHARE * qc_step_usual_panel_a(test))
        return qc_fail(error, QC_ERROR_METER,
                       _("the module is lit, but the %s meter reads next to no current"),
                       qc_rail_names[test->panel_rail]);
    return qc_identity_require_acknowledge(test, error);
}

gboolean qc_step_finish_patterns(QcTestContext *test, GError **error)
{
    g_autoptr(QcLive) live = g_steal_pointer(&test->live);
    if (!live)
        return TRUE;
    qc_context_attribute_defects(test, test->step);
    gboolean nothing_lit = FALSE;
    g_autoptr(GError) cause = NULL;
    gboolean judged = FALSE;
    if (qc_live_finish(live, test->record, &nothing_lit, &cause))
        judged = nothing_lit ? explain_darkness(test, error) : accept_light(test, error);
    else if (g_error_matches(cause, QC_ERROR, QC_ERROR_FAINT))
        qc_context_needs_confirmation(test, QC_END_NO_LIGHT,
                                      N_("the camera sees too little light to judge"), error);
    else
        g_propagate_error(error, g_steal_pointer(&cause));
    if (judged)
        qc_context_note(test, test->live_step, QC_OUTCOME_PASS, NULL);
    qc_context_attribute_defects(test, test->live_step);
    return judged;
}

static gboolean judge_by_camera(QcTestContext *test, const QcStep *step, GError **error)
{
    QcLiveHost host;
    QcLiveRequest request;
    if (!qc_step_finish_patterns(test, error) || !qc_context_light_all(test, error))
        return FALSE;
    qc_step_describe_live(test, step->name, &host, &request);
    test->live = qc_live_capture(&host, &request, error);
    if (!test->live)
        return FALSE;
    /* The analysis goes on beside the later steps, unless they depend on it. */
    test->live_step = test->step;
    qc_context_note(test, test->step, QC_OUTCOME_NOT_RUN, "the pictures were not judged");
    return qc_context_poll(test, error) &&
           (!step->stop_on_fail || qc_step_finish_patterns(test, error));
}

static gboolean ask(QcTestContext *test, const QcQuestion *question, QcAnswer *answer,
                    GError **error)
{
    const QcObserver *observer = &test->request->observer;
    if (!observer->ask || !observer->answered)
        return qc_fail(error, QC_ERROR_STATION,
                       _("this step needs an operator, and none can be asked"));
    /* A person answers on the wall's clock, whichever the bench keeps. */
    gint64 deadline_us = g_get_monotonic_time() + ANSWER_DEADLINE_S * (gint64)G_USEC_PER_SEC;
    gboolean waiting = TRUE;
    *answer = (QcAnswer){ NULL, NAN };
    observer->ask(observer->data, question);
    while (waiting && !observer->answered(observer->data, answer))
        waiting = g_get_monotonic_time() < deadline_us
                      ? qc_context_wait_until(test, qc_context_now(test) + test->poll_ns, error)
                      : qc_fail(error, QC_ERROR_ABORTED, _("no answer came in %d minutes"),
                                ANSWER_DEADLINE_S / 60);
    observer->ask(observer->data, NULL);
    /* An answer counts only if the bench was sound up to that moment. */
    return waiting && qc_context_poll(test, error);
}

static gboolean record_answer(QcTestContext *test, QcPattern pattern, const char *kind_name,
                              GError **error)
{
    gboolean dark = g_strcmp0(kind_name, "no_display") == 0;
    if (dark && pattern == QC_PATTERN_ALL_ON && !test->present)
        return qc_context_needs_confirmation(
            test, QC_END_NO_MODULE, N_("nothing lights: the socket is empty or the module is dead"),
            error);
    if (kind_name) {
        g_autofree char *detail =
            qc_phrase("seen by the operator in the pattern %s", qc_pattern_name(pattern));
        qc_defects_add(test->record->defects, kind_name, -1, -1, detail);
    }
    return dark || accept_light(test, error);
}

static gboolean judge_by_eye(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcPanelSpec *panel = &test->profile->panel;
    const QcLimit uniformity = { panel->uniformity, NAN, NAN };
    qc_record_not_run(test->record, step->name, "uniformity", "", &uniformity);
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++)
        qc_context_cannot_measure(test, figure);
    if (!qc_context_light_all(test, error))
        return FALSE;
    QcAnswer answer = { NULL, NAN };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT && !answer.defect_kind; pattern++) {
        g_autoptr(QcImage) picture = qc_pattern_draw(pattern, panel);
        QcQuestion question = { _(qc_pattern_description(pattern)), picture->pixels, panel->width,
                                panel->height };
        if (!qc_context_show(test, picture->pixels, error) ||
            !ask(test, &question, &answer, error) ||
            !record_answer(test, pattern, answer.defect_kind, error))
            return FALSE;
    }
    qc_context_note(test, test->step, QC_OUTCOME_PASS, "judged by the operator");
    return TRUE;
}

gboolean qc_step_patterns(QcTestContext *test, const QcStep *step, GError **error)
{
    test->glass_checked = test->patterns_judged = TRUE;
    return test->rig->camera ? judge_by_camera(test, step, error) : judge_by_eye(test, step, error);
}

static void drop_not_run(QcRecord *record, const char *name)
{
    for (guint i = record->measurements->len; i-- > 0;) {
        const QcMeasurement *measurement = &g_array_index(record->measurements, QcMeasurement, i);
        if (measurement->result == QC_OUTCOME_NOT_RUN && g_str_equal(measurement->name, name))
            g_array_remove_index(record->measurements, i);
    }
}

gboolean qc_step_typed_light(QcTestContext *test, const QcStep *step, GError **error)
{
    const char *const texts[] = { _("Type the luminance that the light meter shows."),
                                  _("Type the CIE x that the light meter shows."),
                                  _("Type the CIE y that the light meter shows.") };
    if (!qc_step_finish_patterns(test, error) || !qc_context_light_all(test, error))
        return FALSE;
    qc_context_note(test, test->step, QC_OUTCOME_NOT_RUN, "nothing was typed");
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++) {
        QcQuestion question = { .text = texts[figure - QC_FIGURE_LUMINANCE],
                                .unit = qc_figure_unit(figure) };
        QcAnswer answer;
        if (!ask(test, &question, &answer, error))
            return FALSE;
        drop_not_run(test->record, qc_figure_name(figure));
        if (isnan(answer.value)) {
            qc_context_cannot_measure(test, figure);
            continue;
        }
        qc_context_measure(test, test->step, figure, answer.value)->typed = TRUE;
        qc_context_note(test, test->step, QC_OUTCOME_PASS, NULL);
    }
    return TRUE;
}
