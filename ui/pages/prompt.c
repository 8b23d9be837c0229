#include "ui/pages/prompt.h"

#include "station/inspection/route_check.h"
#include "tests_seq/optics/capture/glass_record.h"
#include "ui/model/session.h"

#include <glib/gi18n.h>

void qc_prompt_clear(QcPrompt *prompt)
{
    g_clear_pointer(&prompt->detail, g_free);
}

guint qc_intent_key(QcIntent intent)
{
    switch (intent) {
    case QC_INTENT_FINDING:
    case QC_INTENT_AMEND:
    case QC_INTENT_DEFECT:
    case QC_INTENT_ANSWER_NO:
    case QC_INTENT_CONFIRM_SEATED:
        return GDK_KEY_F2;
    case QC_INTENT_PUT_ASIDE:
        return GDK_KEY_F5;
    case QC_INTENT_PAUSE_LOT:
        return GDK_KEY_F7;
    case QC_INTENT_CLOSE_LOT:
        return GDK_KEY_F12;
    default:
        return GDK_KEY_F6;
    }
}

gboolean qc_intent_is_possible(QcIntent intent)
{
    const QcLotRun *lot_run = qc_app_run();
    const QcLot *lot = lot_run->lot;
    if (lot->state != QC_LOT_OPEN || lot->paused)
        return FALSE;
    if (intent == QC_INTENT_AMEND)
        return lot_run->last_checked != NULL;
    if (qc_lot_run_is_busy(lot_run) || lot_run->recalled)
        return FALSE;
    for (guint i = 0; i < lot_run->socket_count; i++)
        if (qc_socket_run_holds_reject(lot_run->sockets[i]))
            return FALSE;
    return intent == QC_INTENT_PAUSE_LOT || qc_lot_outcome(lot) != QC_LOT_OPEN;
}

/* The unit that an amended check has rejected stands in for the active socket's own. */
static gboolean shows_recalled(const QcSocketState *socket)
{
    const QcLotRun *lot_run = qc_app_run();
    return lot_run->recalled && socket == qc_socket_run_state(lot_run->active) &&
           qc_lot_run_reject(lot_run);
}

static gboolean has_failed(const QcSocketState *socket)
{
    return socket->judged && socket->record->verdict == QC_VERDICT_FAIL;
}

gboolean qc_prompt_has_moved_on(const QcSocketState *socket)
{
    const QcLotRun *lot_run = qc_app_run();
    return socket->phase == QC_PHASE_READY && lot_run->serial &&
           socket == qc_socket_run_state(lot_run->active) && !qc_lot_run_reject(lot_run);
}

static gboolean shows_verdict(const QcSocketState *socket)
{
    return socket->judged && !qc_prompt_has_moved_on(socket) &&
           (!socket->put_away || has_failed(socket));
}

static gboolean was_refused_for(const QcSocketState *socket, const char *cause)
{
    return g_strcmp0(qc_error_cause(socket->refusal), cause) == 0;
}

static gboolean was_stopped_before_power(const QcSocketState *socket)
{
    return g_error_matches(socket->refusal, QC_ERROR, QC_ERROR_ABORTED);
}

QcBadge qc_badge_of_socket(const QcSocketState *socket)
{
    const QcLot *lot = qc_app_run()->lot;
    if (socket->phase == QC_PHASE_ASKING)
        return (QcBadge){ QC_SHAPE_LOOK, _("LOOK") };
    if (socket->phase == QC_PHASE_TESTING)
        return (QcBadge){ QC_SHAPE_BUSY, _("TESTING") };
    if (socket->phase == QC_PHASE_SERVICE)
        return (QcBadge){ QC_SHAPE_BUSY, _("SET-UP") };
    if (lot->state != QC_LOT_OPEN || lot->paused)
        return qc_badge_of_lot(lot);
    if (shows_recalled(socket))
        return (QcBadge){ QC_SHAPE_FAIL, _("MINOR DEFECT") };
    if (socket->phase == QC_PHASE_REPEAT)
        return (QcBadge){ QC_SHAPE_STOPPED, _("REPEAT") };
    gboolean blemished = socket->minor || (socket->status.blemished && socket->judged &&
                                           socket->phase != QC_PHASE_FAULT);
    if (blemished && !has_failed(socket) && !qc_prompt_has_moved_on(socket))
        return (QcBadge){ QC_SHAPE_FAIL, _("MINOR DEFECT") };
    if (shows_verdict(socket))
        return qc_badge_of_verdict(socket->record->verdict);
    if (socket->phase == QC_PHASE_FAULT && socket->status.doubt.kind != QC_DOUBT_NONE)
        return (QcBadge){ QC_SHAPE_STOPPED, _("SERIAL?") };
    if (socket->phase == QC_PHASE_FAULT &&
        (socket->turned_away || was_stopped_before_power(socket)))
        return (QcBadge){ QC_SHAPE_STOPPED, _("NOT TESTED") };
    if (socket->phase == QC_PHASE_FAULT)
        return qc_badge_of_verdict(QC_VERDICT_ERROR);
    if (socket->phase == QC_PHASE_READY)
        return (QcBadge){ QC_SHAPE_READY, _("READY") };
    return (QcBadge){ QC_SHAPE_LOOK, _("LOOK") };
}

void qc_prompt_append_remarks(const QcSocketState *socket, GString *text)
{
    const QcLot *lot = qc_app_run()->lot;
    if (lot->state != QC_LOT_OPEN) {
        qc_words_append_caveats(text, qc_lot_caveats(lot));
    } else if (shows_verdict(socket)) {
        qc_words_append_remarks(text, socket->record);
        qc_words_append(text, socket->status.tested ? _("retest") : NULL);
        g_autofree char *before =
            g_strdup_printf(_("failed before at %s"), socket->status.failed_at);
        qc_words_append(text, *socket->status.failed_at ? before : NULL);
    }
}

const char *qc_prompt_subject(const QcSocketState *socket)
{
    const QcLot *lot = qc_app_run()->lot;
    if (lot->state != QC_LOT_OPEN || lot->paused)
        return lot->name;
    if (shows_recalled(socket))
        return qc_app_run()->recalled;
    if (qc_badge_of_socket(socket).shape == QC_SHAPE_READY)
        return "";
    if (socket->order.golden)
        return _("golden unit");
    return socket->order.serial ? socket->order.serial : "";
}

static char *name_defects(const QcRecord *record)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *reading = &g_array_index(record->measurements, QcMeasurement, i);
        QcWords name = qc_measurement_title(reading->name);
        if (reading->result == QC_OUTCOME_FAIL && text->len == 0)
            g_string_printf(text, _("%s is out of limits"), name.text);
    }
    for (guint i = 0; i < record->defects->len; i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        if (!g_str_equal(defect->kind_name, "out_of_limit")) {
            g_string_free(text, TRUE);
            return g_strdup(qc_defect_title(defect).text);
        }
    }
    return g_string_free(text, FALSE);
}

/* Puts why the socket's unit was rejected, if it was, before @sentence. */
static char *after_defects(const QcSocketState *socket, const char *sentence)
{
    if ((!has_failed(socket) && !socket->minor) || qc_prompt_has_moved_on(socket))
        return g_strdup(sentence);
    g_autofree char *defects = name_defects(has_failed(socket) ? socket->record : socket->minor);
    return g_strdup_printf(_("%s. %s"), defects, sentence);
}

static QcPrompt prompt_for_doubt(const QcSocketState *socket)
{
    const QcChoice new_unit = { QC_INTENT_NEW_UNIT, _("It is a new unit") };
    if (socket->status.doubt.kind == QC_DOUBT_OTHER_LABEL)
        return (QcPrompt){ _("Scan the unit’s own label"),
                           g_utf8_make_valid(socket->refusal->message, -1),
                           { QC_INTENT_SKIP_UNIT, _("Scan again") },
                           new_unit };
    return (QcPrompt){ _("Is it the same unit?"),
                       g_strdup_printf(
                           _("%s is nearly %s, which this lot has already. Is Caps Lock on?"),
                           socket->order.serial, socket->status.doubt.like),
                       { QC_INTENT_SAME_UNIT, _("The same unit") },
                       new_unit };
}

/* The unit was not tested, and has no record. */
static QcPrompt prompt_for_refusal(const QcSocketState *socket)
{
    QcPrompt prompt = { _("Fix this, then try again"),
                        g_utf8_make_valid(socket->refusal->message, -1),
                        { QC_INTENT_BEGIN, _("Try again") } };
    if (socket->turned_away || was_stopped_before_power(socket))
        prompt.second = (QcChoice){ QC_INTENT_SKIP_UNIT, _("Skip it") };
    if (was_stopped_before_power(socket))
        prompt.action = qc_cause_title("stopped");
    if (was_refused_for(socket, QC_CAUSE_MES_REFUSED))
        prompt.action = _("The MES says no: take it out");
    if (!was_refused_for(socket, QC_CAUSE_MES_NO_ANSWER))
        return prompt;
    prompt.action = _("No answer from the MES");
    prompt.second = (QcChoice){ QC_INTENT_WORK_OFFLINE, _("Work offline…") };
    if (socket->offline_until_us > g_get_real_time())
        prompt.action = _("Try again, to test offline");
    return prompt;
}

static QcPrompt prompt_for_fault(const QcSocketState *socket)
{
    if (socket->status.doubt.kind != QC_DOUBT_NONE && !qc_app_run()->serial)
        return prompt_for_doubt(socket);
    QcPrompt prompt = { NULL, NULL, { QC_INTENT_BEGIN, _("Try again") } };
    const char *cause = socket->judged ? socket->record->cause : NULL;
    if (!cause)
        return prompt_for_refusal(socket);
    prompt.action = qc_cause_title(cause);
    prompt.detail = g_strdup(qc_cause_advice(cause));
    if (qc_cause_is_confirmable(cause) && !socket->order.golden)
        prompt.second = (QcChoice){ QC_INTENT_CONFIRM_SEATED, qc_cause_confirmation(cause) };
    return prompt;
}

static QcPrompt prompt_for_question(const QcSocketState *socket)
{
    if (socket->pattern)
        return (
            QcPrompt){ _("Does it look like this?"),
                       g_strdup_printf(_("Pattern %u. Compare the module with the picture below."),
                                       socket->patterns_shown),
                       { QC_INTENT_LOOKS_RIGHT, _("Looks right") },
                       { QC_INTENT_DEFECT, _("Defect…") } };
    if (!socket->question_unit)
        return (QcPrompt){ _("Yes or no?"),
                           g_strdup(socket->question),
                           { QC_INTENT_LOOKS_RIGHT, _("Yes") },
                           { QC_INTENT_ANSWER_NO, _("No") } };
    return (QcPrompt){ _("Read the meter"),
                       g_strdup(socket->question),
                       { QC_INTENT_READING, _("Enter it…") },
                       { QC_INTENT_NO_READING, _("Leave it out") } };
}

static QcPrompt prompt_for_repeat(const QcSocketState *socket)
{
    gboolean only_minor =
        socket->status.blemished && socket->status.first_verdict == QC_VERDICT_PASS;
    char *detail =
        socket->status.tested
            ? g_strdup_printf(_("%s was tested before: %s. Its first verdict counts for the lot."),
                              socket->order.serial,
                              only_minor ? _("MINOR DEFECT")
                                         : qc_badge_of_verdict(socket->status.first_verdict).word)
            : g_strdup_printf(_("%s has had its cosmetic check."), socket->order.serial);
    return (QcPrompt){ _("Done before. Do it again?"),
                       detail,
                       { QC_INTENT_DECLINE_REPEAT, _("Skip it") },
                       { QC_INTENT_REPEAT, _("Do it again") } };
}

static QcPrompt prompt_for_cosmetic(const QcLotRun *lot_run, const QcSocketState *socket)
{
    gboolean marked = socket->judged && qc_record_find_attachment(socket->record, QC_GLASS_PICTURE);
    QcPrompt prompt = {
        socket->judged ? _("Take it out, check the glass") : _("Check the glass"),
        after_defects(
            socket, marked ? _("The side light shows marks. “Finding…” offers each with its size.")
                           : _("Look for chips, scratches, spots and damage to the film.")),
        { QC_INTENT_CLEAN, _("It is clean") },
        { QC_INTENT_FINDING, _("Finding…") },
    };
    if (!qc_lot_run_clean_starts_next(lot_run))
        return prompt;
    prompt.first.label = _("Clean, start the next");
    if (!marked) {
        g_free(prompt.detail);
        prompt.detail =
            g_strdup_printf(_("If it is clean, load %s and press Space."), lot_run->serial);
    }
    return prompt;
}

/* It has no first choice, so that steady pressing stops here. */
static QcPrompt prompt_for_reject(const QcLotRun *lot_run, const QcSocketState *socket)
{
    g_autofree char *how =
        g_strdup_printf(_("Put %s with the rejects, then press F5."), qc_lot_run_reject(lot_run));
    return (QcPrompt){ _("Put it aside"),
                       lot_run->recalled ? g_strdup(how) : after_defects(socket, how),
                       .second = { QC_INTENT_PUT_ASIDE, _("It is put aside") } };
}

static QcPrompt prompt_for_lot(const QcLot *lot)
{
    const QcChoice resume = { QC_INTENT_RESUME_LOT, _("Resume the lot") };
    const QcChoice another = { QC_INTENT_NEXT_LOT, _("Another lot") };
    if (lot->state == QC_LOT_OPEN && lot->stopped)
        return (QcPrompt){ _("Call a supervisor"),
                           g_strdup_printf(_("Production stopped after %u failures in a row."),
                                           lot->stop_after),
                           resume, another };
    if (lot->state == QC_LOT_OPEN)
        return (QcPrompt){ _("Resume the lot to go on"), g_strdup(_("Everything so far is saved.")),
                           resume, another };
    gboolean accepted = lot->state == QC_LOT_ACCEPTED;
    return (QcPrompt){ accepted ? _("Label and release the lot") : _("Put the lot on hold"),
                       g_strdup(accepted ? _("The lot is closed and its records are saved.")
                                         : _("A supervisor decides: return, sort or concession.")),
                       another,
                       { QC_INTENT_EXPORT_LOT, _("Report or label…") } };
}

static QcPrompt prompt_for_golden(const QcSocketState *socket)
{
    gboolean drifted = socket->order.golden && has_failed(socket);
    return (QcPrompt){ drifted ? _("Call an engineer") : _("Load the golden unit"),
                       g_strdup(drifted ? _("The golden unit reads differently from its reference. "
                                            "This socket tests nothing until it passes.")
                                        : _("The socket must be checked with the golden unit "
                                            "before it tests this module.")),
                       { QC_INTENT_BEGIN, _("Check the socket") } };
}

static const char *how_to_start(const QcLotRun *lot_run)
{
    QcStartOn start_on = qc_session_settings()->start_on;
    if (start_on == QC_START_ON_LID)
        return lot_run->serial
                   ? _("Closing the lid starts the test.")
                   : _("Scan its serial if it has one. Closing the lid starts the test.");
    if (lot_run->serial)
        return _("Press Space or the foot switch to start.");
    if (start_on == QC_START_ON_SCAN)
        return _("Scanning its serial starts the test.");
    return _("Scan its serial if it has one, then press Space or the foot switch.");
}

static QcPrompt prompt_for_next_unit(const QcLotRun *lot_run, const QcSocketState *socket)
{
    QcNeed need = qc_lot_run_need(qc_app_run());
    QcLotState outcome = qc_lot_outcome(lot_run->lot);
    const QcChoice close = { QC_INTENT_CLOSE_LOT, _("Close the lot") };
    if (need.complete && !lot_run->serial)
        return (QcPrompt){ _("Close the lot"),
                           after_defects(socket,
                                         outcome == QC_LOT_REJECTED
                                             ? _("All units are done. The lot will be rejected.")
                                             : _("All units are done. The lot will be accepted.")),
                           close };
    if (need.unresolved && !lot_run->serial) {
        g_autofree char *why = g_strdup_printf(
            _("%s has no verdict, and the lot cannot be accepted without one."), need.unresolved);
        return (QcPrompt){ _("Load the unresolved unit"),
                           after_defects(socket, why),
                           { QC_INTENT_BEGIN, _("Test it again") },
                           { QC_INTENT_SET_ASIDE, _("Set it aside…") } };
    }
    if (!need.test && !need.cosmetic && !lot_run->serial)
        return (QcPrompt){ _("Finish the other sockets"),
                           g_strdup(_("The rest of the sample is already in them.")) };
    QcPrompt prompt = { lot_run->lot->units || socket->judged ? _("Load the next module")
                                                              : _("Load the first module"),
                        after_defects(socket, how_to_start(lot_run)),
                        { QC_INTENT_BEGIN, _("Start the test") },
                        { QC_INTENT_PAUSE_LOT, _("Pause the lot") } };
    if (!need.test && need.cosmetic) {
        g_free(prompt.detail);
        prompt.action = _("Take the next module");
        prompt.detail =
            after_defects(socket, _("The rest of the sample needs only the cosmetic check."));
        prompt.first.label = _("Check it");
    }
    if (outcome == QC_LOT_REJECTED)
        prompt.second = close;
    return prompt;
}

QcPrompt qc_prompt_now(void)
{
    const QcLotRun *lot_run = qc_app_run();
    const QcSocketState *socket = qc_socket_run_state(lot_run->active);
    const QcLot *lot = lot_run->lot;
    if (socket->stopping)
        return (QcPrompt){ _("Wait: powering down"), g_strdup(_("Leave the module in place.")) };
    if (socket->phase == QC_PHASE_ASKING)
        return prompt_for_question(socket);
    if (socket->phase == QC_PHASE_STORING)
        return (QcPrompt){ _("Saving…"), g_strdup("") };
    if (qc_socket_run_is_busy(lot_run->active))
        return (QcPrompt){ _("Wait: hands off"),
                           g_strdup(socket->asking_mes ? _("Asking the MES. Escape stops the test.")
                                                       : _("Escape stops the test.")) };
    if (qc_lot_run_reject(lot_run))
        return prompt_for_reject(lot_run, socket);
    if (lot->state != QC_LOT_OPEN || lot->paused || lot->stopped)
        return prompt_for_lot(lot);
    /* A check that falls due turns the next start into the golden unit's, so it must be asked for.
     */
    if (socket->phase == QC_PHASE_FAULT)
        return socket->golden_problem && !socket->order.golden ? prompt_for_golden(socket)
                                                               : prompt_for_fault(socket);
    if (socket->phase == QC_PHASE_REPEAT)
        return prompt_for_repeat(socket);
    if (socket->phase == QC_PHASE_COSMETIC)
        return prompt_for_cosmetic(lot_run, socket);
    if (socket->golden_problem && !qc_lot_run_need(qc_app_run()).complete)
        return prompt_for_golden(socket);
    return prompt_for_next_unit(lot_run, socket);
}
