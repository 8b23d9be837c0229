#include "station/support/operator_tap.h"

#include "common/number.h"

#include <math.h>

static void ask(gpointer data, const QcQuestion *question)
{
    const QcOperatorTap *tap = data;
    if (tap->person.ask)
        tap->person.ask(tap->person.data, question);
}

static char *answer_text(const QcAnswer *answer)
{
    char number[QC_NUMBER_SIZE] = "";
    if (isfinite(answer->value))
        qc_number_format(answer->value, number);
    return g_strdup(answer->defect_kind ?: number);
}

static gboolean answered(gpointer data, QcAnswer *answer)
{
    const QcOperatorTap *tap = data;
    g_auto(QcCall) call = { "operator", "answer" };
    gboolean playing = qc_recording_is_playing(tap->recording);
    if (playing ? !qc_recording_comes_next(tap->recording, &call)
                : !tap->person.answered(tap->person.data, answer))
        return FALSE;
    call.result = playing ? NULL : answer_text(answer);
    qc_recording_pass(tap->recording, &call, NULL);
    *answer = (QcAnswer){ NULL, NAN };
    if (g_ascii_isalpha(*call.result) && g_str_is_ascii(call.result))
        answer->defect_kind = g_intern_string(call.result);
    else if (*call.result)
        answer->value = g_ascii_strtod(call.result, NULL);
    return TRUE;
}

QcRequest qc_tap_operator(QcOperatorTap *tap, QcRecording *recording, const QcRequest *request)
{
    *tap = (QcOperatorTap){ recording, request->observer };
    QcRequest tapped = *request;
    tapped.observer = (QcObserver){ .data = tap };
    if (request->observer.ask || qc_recording_is_playing(recording))
        tapped.observer = (QcObserver){ .ask = ask, .answered = answered, .data = tap };
    return tapped;
}
